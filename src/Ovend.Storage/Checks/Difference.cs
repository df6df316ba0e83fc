using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Ovend.Formats.Errors;
using Ovend.Formats.Writing;

namespace Ovend.Storage.Checks;

/// <summary>A stored row that is not as ovend wrote it.</summary>
/// <param name="Entry">The last entry about the subject, if there is one.</param>
/// <param name="Field">Null if the whole row is missing on one side.</param>
/// <param name="Journal">What the journal has, or the <see cref="Source"/> in its place.</param>
internal sealed record Difference(string Kind, string Subject, long? Entry, string? Field, string? Journal, string? Stored)
{
    public const string Row = "a row";

    [JsonIgnore]
    public string Source { get; init; } = "the journal";

    /// <summary>What is wrong, if it is the history itself that was changed. No rebuild undoes that.</summary>
    [JsonIgnore]
    public string? BrokenSeal { get; init; }

    public string Message => BrokenSeal
        ?? $"{Kind} {Subject}{(Field is null ? "" : $", {Field}")}: {Source} has {Journal ?? "nothing"}"
        + $"{(Entry is null ? "" : $" (entry {Entry})")}, and the stored state has {Stored ?? "nothing"}.";

    /// <summary>The first field in which two rows differ; null if they are equal.</summary>
    public static Difference? Between<T>(string kind, string subject, long? entry, T? journal, T? stored, JsonTypeInfo<T> type)
        where T : class
    {
        if (Equals(journal, stored))
        {
            return null;
        }

        if (journal is null || stored is null)
        {
            return new(kind, subject, entry, null, journal is null ? null : Row, stored is null ? null : Row);
        }

        var (one, other) =
            (JsonSerializer.SerializeToNode(journal, type)!.AsObject(), JsonSerializer.SerializeToNode(stored, type)!.AsObject());
        var field = one.Concat(other).Select(pair => pair.Key).First(name => one[name]?.ToString() != other[name]?.ToString());
        return new(kind, subject, entry, field, one[field]?.ToString(), other[field]?.ToString());
    }

    /// <summary>SQLite lets an edit put text where a number belongs.</summary>
    public static Difference Unreadable(string kind, string subject, Exception fault) =>
        new(kind, subject, null, null, "a valid row", $"one that cannot be read: {fault.Message}");

    public static string Cure(string path) =>
        $"Undo the edit, or stop the daemon and run 'ovend restore --rebuild {path}', which puts the rows back as ovend wrote them.";

    /// <summary>Why the daemon will not act on this file.</summary>
    /// <param name="others">How many more differences there are.</param>
    public FailureException Refusal(string path, int others = 0) => new(
        $"{path} was altered outside ovend. {Display.Printable(Message)} "
        + (others > 0 ? $"There {(others == 1 ? "is" : "are")} {Display.Count(others, "more difference")}. " : "")
        + Cure(path));
}
