using Ovend.Formats.Errors;
using Ovend.Formats.Values;

namespace Ovend.Formats.Records;

/// <summary>The user's word that a heading holds a field of a job.</summary>
/// <param name="Heading">Empty if no column holds it.</param>
/// <param name="IsRequired">Whether a file must have the heading. A setting serves many files, and an option only one.</param>
internal sealed record ColumnChoice(Field Field, string Heading, long? UnitMs, bool IsRequired)
{
    /// <param name="text">Like <c>id=Work Order</c>.</param>
    public static ColumnChoice Parse(string text, bool isRequired)
    {
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, var heading])
        {
            throw new InputException($"{InputException.Quote(text)} is not FIELD=HEADING; write it like id=\"Work Order\"");
        }

        var (field, unitMs) = JobReader.Vocabulary.Find(name) ?? throw new InputException(
            $"{InputException.Quote(name)} is not a field of a job; before the =, "
            + $"put one of {string.Join(", ", JobReader.Vocabulary.Fields.Select(field => field.Name))}");
        var ownUnitMs = field.Kind == FieldKind.Duration ? UnitWords.InHeading(heading) : null;
        return new(field, heading, unitMs ?? ownUnitMs, isRequired && heading != "");
    }

    public bool Fits(string heading) => Plain(Heading) is var plain && plain != "" ? plain == Plain(heading) : Heading == heading;

    private static string Plain(string heading) => Vocabulary.Normalize(Characters.Fold(heading));
}

/// <summary>The headings that <c>--column</c> and <c>Input:Columns</c> give to fields.</summary>
internal sealed class Columns(IReadOnlyList<ColumnChoice> choices)
{
    public const string Option = "--column";

    public static Columns None { get; } = new([]);

    /// <summary>The cure for a field that no heading was found for.</summary>
    public static string Offer(Field field) => $"name its column with {Option} {field.Name}=HEADING or Input:Columns";

    /// <summary>With further choices, which take the place of any for the same field or heading.</summary>
    public Columns With(IReadOnlyList<ColumnChoice> others) =>
        others.Where(other => other.Heading != "").CountBy(other => other.Heading).FirstOrDefault(count => count.Value > 1).Key is { } twice
            ? throw new InputException($"the heading {InputException.Quote(twice)} is given twice; a column holds one field")
            : new([.. others, .. choices.Where(choice => !others.Any(other => other.Field == choice.Field || other.Fits(choice.Heading)))]);

    /// <summary>The choices that apply to a header or an object, each under the heading as it is spelled there.</summary>
    public Columns Among(IEnumerable<string> headings) => choices.Count == 0 ? this : new(
    [
        .. from choice in choices
           let found = choice.Heading == "" || headings.Contains(choice.Heading) ? choice.Heading : headings.FirstOrDefault(choice.Fits)
           where found is not null
           select choice with { Heading = found },
    ]);

    /// <summary>A choice that must apply, and does not.</summary>
    public ColumnChoice? Lacking(Func<ColumnChoice, bool> applies) =>
        choices.FirstOrDefault(choice => choice.IsRequired && !applies(choice));

    public bool Chooses(Field field) => choices.Any(choice => choice.Field == field);

    /// <summary>The field that is chosen for a heading, else its usual one unless that has another heading.</summary>
    public (Field Field, long? UnitMs)? Find(string heading, (Field Field, long? UnitMs)? usual) =>
        choices.Count == 0 ? usual
        : choices.FirstOrDefault(choice => choice.Heading == heading) is { } chosen ? (chosen.Field, chosen.UnitMs)
        : usual is var (field, _) && Chooses(field) ? null
        : usual;
}
