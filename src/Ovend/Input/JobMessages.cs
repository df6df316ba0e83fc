using System.Text.Json;
using Ovend.Output;
using Ovend.Scheduling.Model;

namespace Ovend.Input;

/// <summary>A job of a list, as a message for the daemon or with the reason why it cannot be one.</summary>
/// <param name="Place">Where it stands in its file, like <c>row 7</c>.</param>
/// <param name="Id">Null if it has no usable one.</param>
/// <param name="Json">One JSON object; null exactly when there is a <paramref name="Fault"/>.</param>
internal sealed record JobMessage(string Place, string? Id, string? Json, string? Fault);

/// <summary>Turns a job list of any format into messages that mean the same to every daemon, whatever its input settings.</summary>
internal static class JobMessages
{
    /// <summary>Every job in the file, in order. Whether a job needs a due time is left to the daemon.</summary>
    /// <exception cref="InputException">The file as a whole cannot be read.</exception>
    public static IReadOnlyList<JobMessage> Read(InputFile file, CalendarTimes times, Action<string> warn) =>
        InputException.At(file.Label, () => ReadList(file, times, message => warn($"{file.Label}: {message}")));

    private static List<JobMessage> ReadList(InputFile file, CalendarTimes times, Action<string> warn)
    {
        var sources = ProblemSource.In(file, file.ReadBytes(), warn).Take(2).ToList();
        var jobs = sources is [var only] ? only.Jobs : throw new InputException("holds several problems; give one list of jobs");
        var settled = times.SettledBy(jobs.Cells);
        var messages = jobs.ReadEach(
            fields => Message(fields, settled),
            message => message.Id!,
            (index, fault) => new("", jobs.Records[index].IdOrNull(JobReader.Id), null, fault.Message));
        return messages.Select((message, index) => message with { Place = jobs.PlaceOf(index) }).ToList();
    }

    private static JobMessage Message(FieldSet fields, CalendarTimes times)
    {
        var job = JobReader.Read(fields, times, Objective.Makespan);
        var revision = JobReader.ReadRevision(fields);
        var text = JsonInput.Text(job, _ => JsonOutput.Object(json =>
        {
            WriteJob(json, job, hasRelease: fields.Find(JobReader.Release) is not null);
            if (revision is { } number)
            {
                json.WriteNumber(JobReader.Revision.Name, number);
            }

            WriteUnknown(json, fields);
        }));
        return new("", job.Id, text, null);
    }

    /// <summary>Defaults are left out, so that a job reads the same from a list with more columns.</summary>
    private static void WriteJob(Utf8JsonWriter json, Job job, bool hasRelease)
    {
        void WriteUnless(string name, decimal? value, decimal? usual)
        {
            if (value != usual)
            {
                json.WriteNumber(name, Numbers.Shortest(value!.Value));
            }
        }

        json.WriteString("id", job.Id);
        WriteUnless("durationSeconds", job.Duration / 1000m, null);
        json.WriteIfGiven("due", job.Due is { } due ? Display.Utc(due) : null);
        json.WriteIfGiven("release", hasRelease ? Display.Utc(job.Release) : null);
        WriteUnless("size", job.Size, 1);
        WriteUnless("weight", job.Weight, 1);
        json.WriteIfGiven("family", job.Family);
        WriteUnless("maxDurationSeconds", job.MaxDuration / 1000m, null);
        if (job.Hot)
        {
            json.WriteBoolean("hot", true);
        }
    }

    private static void WriteUnknown(Utf8JsonWriter json, FieldSet fields)
    {
        foreach (var field in fields.Unknown)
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
    }
}
