using System.Text.Json;
using Ovend.Formats.Records;
using Ovend.Formats.Values;
using Ovend.Formats.Writing;
using Ovend.Model;

namespace Ovend.Formats.Problems;

/// <summary>A job of a list, as a message for the daemon or with the reason why it cannot be one.</summary>
/// <param name="Place">Where it stands in its file, like <c>row 7</c>.</param>
/// <param name="Id">Null if it has no usable one.</param>
/// <param name="Fault">Null exactly when there is a <paramref name="Job"/>.</param>
internal sealed record JobMessage(string Place, string? Id, Job? Job, FieldSet Fields, string? Fault)
{
    /// <summary>One JSON object. It is written each time, since all of a long list's would take several times its memory.</summary>
    public string Json() => JsonInput.Text(this, static message => JsonOutput.Object(message.Write));

    private static void WriteAsGiven(Utf8JsonWriter json, UnknownField field)
    {
        json.WritePropertyName(field.Name);
        if (field.Json.ValueKind == JsonValueKind.Undefined)
        {
            json.WriteStringValue(field.Text);
        }
        else
        {
            field.Json.WriteTo(json);
        }
    }

    private void Write(Utf8JsonWriter json)
    {
        void WriteUnless(string name, decimal? value, decimal? usual)
        {
            if (value != usual)
            {
                json.WriteNumber(name, Numbers.Shortest(value!.Value));
            }
        }

        // An update keeps the size that it leaves out, so a size of 1 is sent too.
        var job = Job!;
        json.WriteString("id", job.Id);
        WriteUnless("durationSeconds", job.Duration / 1000m, null);
        json.WriteIfGiven("due", job.Due is { } due ? Display.Utc(due) : null);
        json.WriteIfGiven("release", Fields.Find(JobReader.Release) is null ? null : Display.Utc(job.Release));
        WriteUnless("size", Fields.Find(JobReader.Size) is null ? null : job.Size, null);
        WriteUnless("weight", job.Weight, 1);
        json.WriteIfGiven("family", Fields.Find(JobReader.Family) is null ? null : job.Family);
        WriteUnless("maxDurationSeconds", job.MaxDuration / 1000m, null);
        if (job.Hot)
        {
            json.WriteBoolean("hot", true);
        }

        json.WriteIfGiven("board", job.Board);
        WriteUnless("quantity", job.Quantity, null);

        // A unit that is passed on beside it must not apply a second time.
        var needsUnit = job.Temperature is not null && Fields.Unknown.Any(Temperatures.SaysFahrenheit);
        json.WriteIfGiven("temperature", needsUnit ? $"{job.Temperature} C" : null);
        WriteUnless("temperature", needsUnit ? null : job.Temperature, null);
        if (Fields.Find(JobReader.Split) is not null)
        {
            json.WriteBoolean("split", job.Split);
        }

        if (job.Ovens is { } ovens)
        {
            json.WriteStrings("ovens", ovens);
        }

        WriteUnless("revision", JobReader.ReadRevision(Fields), null);
        foreach (var field in JobReader.Vocabulary.Fields.Where(Fields.IsNull))
        {
            json.WriteNull(field.Name);
        }

        // Only the daemon knows whether its plant ignores such a value or refuses it.
        foreach (var cell in Fields.SetAside)
        {
            WriteAsGiven(json, new(cell.Field.Name, cell.Scalar, cell.Json));
        }

        foreach (var field in Fields.Unknown)
        {
            // The daemon would read the ID of a list whose id was chosen from another column.
            var isTaken = JobReader.Vocabulary.Find(field.Name)?.Field.Takes(field.ShortText) == true;
            WriteAsGiven(json, isTaken ? field with { Name = $"{field.Name} (not used)" } : field);
        }
    }
}
