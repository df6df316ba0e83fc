using System.Text.Json;
using Ovend.Formats.Errors;
using Ovend.Formats.Records;
using Ovend.Formats.Values;
using Ovend.Literature.Lots;

namespace Ovend.Cli.Literature;

/// <summary>What <c>ovend lots</c> is asked: at least one job, and all on the same machines.</summary>
/// <param name="TotalSublots">Null where each job gives its own number.</param>
internal sealed record FlowLine(string Name, IReadOnlyList<Lot> Jobs, int? TotalSublots)
{
    /// <summary>Sublots times machines.</summary>
    public long Operations => (TotalSublots ?? Jobs.Sum(job => (long)job.Copies * job.Sublots)) * Jobs[0].Times.Count;
}

/// <summary>Reads a flow line, and refuses what none of the thesis's models covers.</summary>
internal static class LotsReader
{
    private const int MostJobsSharing = 5000;
    private const int MostMachines = 200;
    private const int MostSublots = 10_000;
    private const int MostInAll = 1_000_000;
    private const long MostOperations = 10_000_000;
    private const decimal ShortestTime = 0.000001m;
    private const decimal LongestTime = 1e12m;

    private static readonly Field Jobs = new("jobs", FieldKind.Plain, "lots");
    private static readonly Field Total = new("totalSublots");
    private static readonly Field Name = new("name");
    private static readonly Field Id = new("id", FieldKind.Plain, "job", "jobId", "lot", "lotId");
    private static readonly Field Times = new("times", FieldKind.Plain, "durations", "processingTimes");
    private static readonly Field Sublots = new("sublots");
    private static readonly Field Copies = new("copies");
    private static readonly Field Setups = new("setups");
    private static readonly Field FixedTransport = new("fixedTransport");
    private static readonly Field Transport = new("transport");
    private static readonly Vocabulary LineVocabulary = new(Jobs, Total, Name);
    private static readonly Vocabulary JobVocabulary = new(Id, Times, Sublots, Copies, Setups, FixedTransport, Transport);

    public static FlowLine Read(InputFile file, Action<string> warn) => InputException.At(file.Label, () =>
        JsonInput.Split(TextDecoder.ToUtf8(file.ReadBytes(), out _)) switch
        {
            [] => throw new InputException("is empty; it should hold jobs in JSON"),
            [var only] => Read(JsonInput.Parse(only), file.Stem, warn),
            var parts => throw new InputException($"line {parts[1].Line}: a second JSON value starts here; give one"),
        });

    private static FlowLine Read(JsonElement json, string defaultName, Action<string> warn)
    {
        var top = FieldSet.From(json, LineVocabulary);
        var total = top.Optional<int?>(Total, cell => cell.AsWholeNumber(1, MostInAll), null);
        var list = top.Required(Jobs, cell => WithinJobLimit(cell, total is null ? Limits.Jobs : MostJobsSharing));
        var records = RecordList.From(list, JobVocabulary, "job");
        foreach (var name in top.Ignored.Concat(records.Ignored).Distinct())
        {
            warn($"the field {InputException.Quote(name)} is unknown, and ignored");
        }

        var jobs = records.ReadAll(job => ReadJob(job, sharesTotal: total is not null), job => job.Id);
        var line = new FlowLine(top.Optional(Name, cell => cell.Text, defaultName), jobs, total);
        return FaultOf(line) is { } fault ? throw new InputException(fault) : line;
    }

    private static string? FaultOf(FlowLine line)
    {
        var machines = line.Jobs[0].Times.Count;
        if (line.Jobs.Index().FirstOrDefault(job => job.Item.Times.Count != machines) is (var index, { } odd))
        {
            return $"job {index + 1}: times has {odd.Times.Count} entries and job 1 has {machines}; give one for each machine";
        }

        return machines > 2 && line.TotalSublots is not null ? "totalSublots is for two machines; on more, give the job its sublots"
            : machines > 2 && line.Jobs.Count > 1 ? $"on {machines} machines there can be only one job; identical ones are its copies"
            : line.TotalSublots < line.Jobs.Count ? $"totalSublots is too few for one a job; give at least {line.Jobs.Count}"
            : line.Operations > MostOperations ? $"sublots times machines come to over {MostOperations}; give fewer sublots or copies"
            : null;
    }

    private static Cell WithinJobLimit(Cell jobs, int most) =>
        jobs.AsList().Count is var count && count >= 1 && count <= most
            ? jobs
            : throw new InputException($"has {count} jobs; give from 1 to {most}");

    private static Lot ReadJob(FieldSet job, bool sharesTotal)
    {
        var lot = new Lot(job.Required(Id, cell => cell.AsId()), job.Required(Times, cell => PerMachine(cell, ShortestTime, MostMachines)))
        {
            Sublots = job.Optional(Sublots, cell => cell.AsWholeNumber(1, MostSublots), 1),
            Copies = job.Optional(Copies, cell => cell.AsWholeNumber(1, MostInAll), 1),
            Setups = job.Optional(Setups, cell => PerMachine(cell, 0, mostMachines: 2), []),
            FixedTransport = job.Optional(FixedTransport, cell => (double)cell.AsNumber(0, LongestTime), 0),
            Transport = job.Optional(Transport, cell => (double)cell.AsNumber(0, LongestTime), 0),
        };
        var delay = lot.Setups.Sum() > 0 ? Setups : lot.FixedTransport > 0 ? FixedTransport : lot.Transport > 0 ? Transport : null;
        var extra = delay ?? (lot.Copies > 1 ? Copies : null);
        var givesSublots = job.Find(Sublots) is not null;
        var fault = sharesTotal && givesSublots ? "sublots is given beside totalSublots; keep one or the other"
            : !sharesTotal && !givesSublots ? "sublots is missing; add it, or give totalSublots for all the jobs"
            : sharesTotal && extra is not null ? $"{extra.Name} cannot go with totalSublots; give each job its sublots"
            : lot.Times.Count > 2 && delay is not null ? $"{delay.Name} is for two machines only; leave it out"
            : null;
        return fault is null ? lot : throw new InputException(fault);
    }

    private static double[] PerMachine(Cell list, decimal least, int mostMachines)
    {
        var items = list.AsList();
        if (items.Count < 2 || items.Count > mostMachines)
        {
            var allowed = mostMachines > 2 ? $"2 to {mostMachines}" : "2";
            throw new InputException($"needs one entry for each of {allowed} machines, and has {items.Count}");
        }

        return [.. items.Select((item, machine) =>
            InputException.At($"machine {machine + 1}", () => (double)list.Item(item).AsNumber(least, LongestTime)))];
    }
}
