using Microsoft.Extensions.Configuration;
using Ovend.Formats.Errors;
using Ovend.Formats.Records;
using Ovend.Formats.Values;
using Ovend.Formats.Writing;

namespace Ovend.Configuration;

/// <summary>
/// One section of the settings. Values are read like the fields of a message, so they take the same spellings, and every complaint
/// carries the setting's full name. A name that nothing has asked for is a mistake.
/// </summary>
internal sealed class Section(IConfiguration configuration, string path = "")
{
    private readonly List<string> known = [];

    /// <summary>Those that are given in it.</summary>
    public List<string> Names => [.. configuration.GetChildren().Select(child => child.Key)];

    public bool IsGiven(string name) => HasParts(name) || !string.IsNullOrEmpty(Child(name).Value);

    /// <summary>Whether it is an object or a list.</summary>
    public bool HasParts(string name) => Child(name).GetChildren().Any();

    /// <param name="otherwise">Also for a setting that is left blank.</param>
    public T Value<T>(string name, Func<Cell, T> read, T otherwise) =>
        Raw(name) is { } text && !string.IsNullOrWhiteSpace(text) ? At(name, () => read(Cell.Of(new(name), text))) : otherwise;

    /// <summary>Like <see cref="Value"/>, for a setting that may be an object.</summary>
    public T Nested<T>(string name, Func<Cell, T> read, T otherwise)
    {
        // A variable's plain value takes the place of the file's object.
        var child = Child(name);
        return !string.IsNullOrWhiteSpace(child.Value) ? At(name, () => read(Cell.Of(new(name), child.Value)))
            : !child.GetChildren().Any() ? otherwise
            : At(name, () =>
            {
                using var json = JsonInput.Parse(JsonOutput.Write(writer => WriteJson(writer, child)));
                return read(new(new(name), name, null, null, json.RootElement));
            });
    }

    /// <summary>The text exactly as it is given, or null if it is not.</summary>
    public string? Raw(string name)
    {
        var child = Child(name);
        return child.GetChildren().Any() ? throw Fault(name, "must be one value, not a list or an object") : child.Value;
    }

    /// <summary>Reads a part with settings of its own, and refuses any that <paramref name="read"/> did not ask for.</summary>
    public T Part<T>(string name, Func<Section, T> read)
    {
        var child = Child(name);
        var part = new Section(child, child.Path + ":");
        var value = string.IsNullOrEmpty(child.Value) ? read(part) : throw Fault(name, "must be an object, in { }");
        part.RefuseUnknown();
        return value;
    }

    /// <summary>An object of texts, as a list like <c>NAME=TEXT</c>. It may also be written as such a list.</summary>
    public T Pairs<T>(string name, Func<IEnumerable<string>, T> read)
    {
        var pairs = Texts(name).Where(pair => !string.IsNullOrWhiteSpace(pair.Value));
        return At(name, () => read(pairs.Select(pair => pair.Key.All(char.IsAsciiDigit) ? pair.Value : $"{pair.Key}={pair.Value}")));
    }

    /// <summary>The objects of a list, each as a section.</summary>
    public List<Section> Items(string name)
    {
        var list = Child(name);
        return !string.IsNullOrEmpty(list.Value) || !IsList(list)
            ? throw Fault(name, "must be a list, in [ ]")
            : [.. list.GetChildren().Select(item => new Section(item, item.Path + ":"))];
    }

    public List<T> Parts<T>(string name, Func<Section, T> read) => Items(name).ConvertAll(item => read(item));

    /// <summary>An object of texts, whose names may be numbers and are found in any letter case.</summary>
    public Dictionary<string, string> Texts(string name)
    {
        var child = Child(name);
        return !string.IsNullOrEmpty(child.Value) || child.GetChildren().Any(pair => pair.GetChildren().Any())
            ? throw Fault(name, "must be an object of texts, in { }")
            : child.GetChildren().ToDictionary(pair => pair.Key, pair => pair.Value ?? "", StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>A list of objects, or null if it is not given.</summary>
    public List<T>? Records<T>(string name, Vocabulary vocabulary, Func<FieldSet, T> read)
    {
        var list = Child(name);
        if (!string.IsNullOrEmpty(list.Value) || !IsList(list))
        {
            throw Fault(name, "must be a list, in [ ]");
        }

        return !list.Exists() ? null : [.. list.GetChildren().Select(item => InputException.At(item.Path, () =>
        {
            using var json = JsonInput.Parse(JsonOutput.Write(writer => WriteJson(writer, item)));
            var fields = FieldSet.From(json.RootElement, vocabulary);
            return fields.Ignored is [var unknown, ..]
                ? throw Unknown(unknown, vocabulary.Fields.Select(field => field.Name))
                : read(fields);
        }))];
    }

    public void RefuseUnknown()
    {
        if (configuration.GetChildren().ExceptBy(known, child => child.Key, StringComparer.OrdinalIgnoreCase).ToList() is [var unknown, ..])
        {
            throw Unknown(path + unknown.Key, known.Distinct());
        }
    }

    public string FullName(string name) => path + name;

    public InputException Fault(string name, string message) => new($"{path}{name}: {message}");

    private static InputException Unknown(string name, IEnumerable<string> known) =>
        new($"{name} is not a setting; remove it, or use one of {string.Join(", ", known.Select(Capitalized))}");

    private static string Capitalized(string name) => char.ToUpperInvariant(name[0]) + name[1..];

    private static bool IsList(IConfigurationSection section) => section.GetChildren().All(child => child.Key.All(char.IsAsciiDigit));

    private static void WriteJson(System.Text.Json.Utf8JsonWriter json, IConfigurationSection section)
    {
        var children = section.GetChildren().ToList();

        // The configuration has made text of JSON's numbers, and 1.125 as text could be in the thousands.
        if (section.Value is [not ('+' or '-'), ..] number && number.Contains('.') && Numbers.AsThousands(number) is not null)
        {
            json.WriteRawValue(number);
        }
        else if (children.Count == 0)
        {
            json.WriteStringValue(section.Value);
        }
        else if (IsList(section))
        {
            json.WriteStartArray();
            children.ForEach(child => WriteJson(json, child));
            json.WriteEndArray();
        }
        else
        {
            json.WriteStartObject();
            foreach (var child in children)
            {
                json.WritePropertyName(child.Key);
                WriteJson(json, child);
            }

            json.WriteEndObject();
        }
    }

    private T At<T>(string name, Func<T> read) => InputException.At(path + name, read);

    private IConfigurationSection Child(string name)
    {
        known.Add(name);
        return configuration.GetSection(name);
    }
}
