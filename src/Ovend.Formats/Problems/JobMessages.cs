using System.Text;
using Ovend.Formats.Errors;
using Ovend.Formats.Records;
using Ovend.Formats.Values;
using Ovend.Model;

namespace Ovend.Formats.Problems;

/// <summary>Turns a job list of any format into messages that mean the same to every daemon, whatever its input settings.</summary>
internal static class JobMessages
{
    /// <summary>Mosquitto queues 1,000 messages a client by default and drops the rest, and each job has a receipt and an event.</summary>
    private const int JobsInAPart = 400;

    private static readonly Problem AnyPlant = new([], []) { Objective = Objective.Makespan };

    /// <summary>Every job in the file, in order. What depends on the plant is left to the daemon.</summary>
    /// <exception cref="InputException">The file as a whole cannot be read.</exception>
    public static IReadOnlyList<JobMessage> Read(InputFile file, CalendarTimes times, Action<string> warn) =>
        InputException.At(file.Label, () => ReadList(file, times, message => warn($"{file.Label}: {message}")));

    /// <summary>Like <see cref="Read"/>, but it refuses an empty list, and warns of families that look like the plant's.</summary>
    public static IReadOnlyList<JobMessage> ReadToSend(
        InputFile file, CalendarTimes times, Action<string> warn, Func<IEnumerable<string?>> knownFamilies)
    {
        var jobs = Read(file, times, warn) is [_, ..] some
            ? some
            : throw new InputException($"{file.Label}: holds no jobs; check that it is the right file");
        FamilyNames.WarnOfLookAlikes(jobs.Select(job => job.Job?.Family), message => warn($"{file.Label}: {message}"), knownFamilies());
        return jobs;
    }

    /// <summary>The jobs in order, in groups whose JSON arrays have at most that many bytes. One that is larger goes alone.</summary>
    public static IEnumerable<List<JobMessage>> Parts(IEnumerable<JobMessage> jobs, long mostBytes)
    {
        var (part, bytes) = (new List<JobMessage>(), 1L);
        foreach (var job in jobs)
        {
            var size = Encoding.UTF8.GetByteCount(job.Json()) + 1;
            if (part.Count == JobsInAPart || (part.Count > 0 && bytes + size > mostBytes))
            {
                yield return part;
                (part, bytes) = ([], 1);
            }

            part.Add(job);
            bytes += size;
        }

        if (part.Count > 0)
        {
            yield return part;
        }
    }

    public static string Payload(IEnumerable<JobMessage> part) => $"[{string.Join(',', part.Select(job => job.Json()))}]";

    /// <summary>The daemon counts from the start of a part, which is not where the job stands in its file.</summary>
    public static string? WithoutPlace(string? reason, int indexInPart) =>
        $"job {indexInPart + 1}: " is var place && reason?.StartsWith(place, StringComparison.Ordinal) == true
            ? reason[place.Length..]
            : reason;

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
