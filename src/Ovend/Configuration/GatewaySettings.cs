using Json.Path;
using Ovend.Formats.Errors;
using Ovend.Gateways;

namespace Ovend.Configuration;

/// <summary>Reads the ovens' Tags and Writes.</summary>
internal static class GatewaySettings
{
    /// <param name="prefix">That of the daemon's own topics.</param>
    public static (List<Tag> Tags, List<Write> Writes) Read(Section root, IEnumerable<string> ovenIds, string prefix)
    {
        var ovens = root.Items("Ovens").Zip(ovenIds).ToList();
        List<Tag> tags = [.. ovens.SelectMany(oven => oven.First.Parts("Tags", tag => ReadTag(tag, oven.Second, prefix)))];
        return (tags, [.. ovens.SelectMany(oven => oven.First.Parts("Writes", write => ReadWrite(write, oven.Second, prefix, tags)))]);
    }

    private static Tag ReadTag(Section section, string oven, string prefix)
    {
        var topic = section.Value<string?>("Topic", cell => ReadFilter(cell.Text, prefix), null);
        var field = section.Value<string?>("Field", cell => ReadField(cell.Text), null);
        var tag = new Tag(oven, topic ?? "", field ?? "")
        {
            Path = section.Value<JsonPath?>("Path", cell => ReadPath(cell.Text), null),
            Values = section.Texts("Values"),
            Good = section.Value<string[]>("Good", cell => cell.Text.Split(',', StringSplitOptions.TrimEntries), []),
        };
        section.RefuseUnknown();
        return topic is null || field is null ? throw section.Fault(topic is null ? "Topic" : "Field", "is missing; add it") : tag;
    }

    private static Write ReadWrite(Section section, string oven, string prefix, List<Tag> tags)
    {
        var on = section.Value<Occasion?>("On", cell => cell.AsChoice<Occasion>(), null);
        var topic = section.Value<string?>("Topic", cell => ReadTopic(cell.Text, prefix, tags), null);
        var template = section.Raw("Template");
        section.RefuseUnknown();
        return on is null || topic is null || template is null
            ? throw section.Fault(on is null ? "On" : topic is null ? "Topic" : "Template", "is missing; add it")
            : new(oven, on.Value, topic, InputException.At(section.FullName("Template"), () => Write.Checked(template, on.Value)));
    }

    private static string ReadField(string name) => OvenFields.IsField(name)
        ? name
        : throw new InputException($"{InputException.Quote(name)} is no field; use one of {string.Join(", ", OvenFields.Names)}");

    private static JsonPath ReadPath(string text)
    {
        try
        {
            return JsonPath.Parse(text);
        }
        catch (PathParseException fault)
        {
            throw new InputException(
                $"is no JSONPath, at character {fault.Index + 1}: {fault.Message}; write it like $.values[?@.id=='T'].v");
        }
    }

    private static string ReadFilter(string filter, string prefix)
    {
        var levels = filter.Split('/');
        if (filter.Any(char.IsControl) || levels.SkipLast(1).Contains("#")
            || levels.Any(level => level.Length > 1 && level.AsSpan().ContainsAny('+', '#')))
        {
            throw new InputException("is no topic; + must be a whole level, and # the last one");
        }

        // A gateway may send its own shape on an oven's topics, but must not take the place of jobs, requests or what the daemon says.
        var (own, depth) = (prefix.Split('/'), prefix.Count('/') + 1);
        var isUnderPrefix = levels.Zip(own).All(pair => pair.First is "+" or "#" || pair.First == pair.Second)
            && (levels.Length > depth || levels[^1] == "#");
        return !isUnderPrefix || levels.Skip(depth).ToArray() is ["ovens", _, "status" or "reading"]
            ? filter
            : throw new InputException($"takes in the daemon's own topics; choose one outside {prefix}/");
    }

    private static string ReadTopic(string topic, string prefix, List<Tag> tags) =>
        topic.AsSpan().ContainsAny('+', '#') || topic.Any(char.IsControl) ? throw new InputException("must be one topic, with no + or #")
        : topic.StartsWith($"{prefix}/", StringComparison.Ordinal)
            ? throw new InputException($"is the daemon's own; choose one outside {prefix}/")
        : tags.Exists(tag => TagReader.Matches(topic, tag.Topic))
            ? throw new InputException("is also read by a tag, so a command would pass for the oven's word; choose another")
        : topic;
}
