using Ovend.Formats.Errors;
using Ovend.Formats.Records;
using Ovend.Formats.Values;
using Ovend.Model;

namespace Ovend.Formats.Problems;

/// <summary>Turns a job list of any format into messages that mean the same to every daemon, whatever its input settings.</summary>
internal static class JobMessages
{
    private static readonly Problem AnyPlant = new([], []) { Objective = Objective.Makespan };

    /// <summary>Every job in the file, in order. What depends on the plant is left to the daemon.</summary>
    /// <exception cref="InputException">The file as a whole cannot be read.</exception>
    public static IReadOnlyList<JobMessage> Read(InputFile file, CalendarTimes times, Action<string> warn) =>
        InputException.At(file.Label, () => ReadList(file, times, message => warn($"{file.Label}: {message}")));

    private static List<JobMessage> ReadList(InputFile file, CalendarTimes times, Action<string> warn)
    {
        var sources = ProblemSource.In(file, file.ReadBytes, warn).Take(2).ToList();
        var jobs = sources is [var only] ? only.Jobs : throw new InputException("holds several problems; give one list of jobs");
        var settled = times.SettledBy(jobs.Cells);
        var messages = jobs.ReadEach(
            fields => Message(fields, settled),
            message => message.Id!,
            (index, fault) => new("", jobs.Records[index].IdOrNull(JobReader.Id), null, jobs.Records[index], fault.Message));
        jobs.SetAside.ToList().ForEach(remark => warn($"{remark} (a plant that lists boards refuses such a job)"));
        return messages.Select((message, index) => message with { Place = jobs.PlaceOf(index) }).ToList();
    }

    private static JobMessage Message(FieldSet fields, CalendarTimes times)
    {
        var job = JobReader.Read(fields, times, AnyPlant);
        if (fields.Unknown.Sum(field => field.Length) > Limits.MessageBytes)
        {
            throw new InputException($"is over the {Limits.MessageBytes} bytes of a message; shorten its own fields");
        }

        // Any fault in what is passed on shows now, and not while the list is being sent.
        var message = new JobMessage("", job.Id, job, fields, null);
        message.Json();
        return message;
    }
}
