using Ovend.Formats.Errors;
using Ovend.Formats.Records;
using Ovend.Formats.Values;
using Ovend.Model;

namespace Ovend.Formats.Problems;

/// <summary>Reads one problem: its jobs, and its ovens from the file, the settings or the command line.</summary>
internal static class ProblemReader
{
    public static readonly Field Jobs = new("jobs", FieldKind.Plain, "lots");

    // Far below long's range, so that the solver can add times without a check.
    private const decimal LongestHorizonTicks = 1e17m;

    private static readonly Field Ovens = new("ovens");
    private static readonly Field Families = new("families", FieldKind.Plain, "recipes");
    private static readonly Field Name = new("name");
    private static readonly Field Goal = new("objective");
    private static readonly Field Now = new("now");

    public static Vocabulary Vocabulary { get; } = new(Jobs, Ovens, Families, Name, Goal, Now);

    public static NamedProblem Read(ProblemSource source, string defaultName, ProblemOverrides overrides)
    {
        var (top, jobs, plant) = (source.Top, source.Jobs, overrides.Plant);
        var ovens = RecordList.From(top.Find(Ovens), OvenReader.OvenVocabulary, "oven", Limits.Ovens);
        var families = RecordList.From(top.Find(Families), OvenReader.FamilyVocabulary, "family");
        var lists = ovens.Records.Select(OvenReader.WindowsOf).Concat([ovens, families, jobs]).ToList();
        if (InputException.QuoteSome(top.Ignored.Concat(lists.SelectMany(list => list.Ignored)).Distinct()) is not "" and var ignored)
        {
            overrides.Warn($"unknown, and ignored: {ignored}");
        }

        // The settings give only what the file leaves out.
        var plantOvens = ovens.Records.Count == 0 ? plant?.Ovens : null;
        var plantSetups = families.Records.Count == 0 ? plant?.Floor.Setups : null;
        var cells = lists.SelectMany(list => list.Cells);
        var isCalendar = HasTimes(plantOvens, plantSetups) || TimeStyle.IsCalendar(cells, overrides.Calendar.DurationUnitMs is not null)
            || (jobs.Records.Count == 0 && (overrides.NowMs is not null || top.Find(Now) is not null));
        Times times = isCalendar
            ? (overrides.Calendar with { NowMs = overrides.NowMs ?? overrides.ClockMs }).SettledBy(cells)
            : new BareTimes { Marks = overrides.Calendar.Marks.SettledBy(cells, null) };
        var objective =
            overrides.Objective ?? top.Optional(Goal, cell => cell.AsObjective(), plant?.Objective ?? Objective.MaxLateness);
        var problem = new Problem(
            jobs.ReadAll(job => JobReader.Read(job, times, objective), job => job.Id),
            WithCapacity(plantOvens ?? ovens.ReadAll(oven => OvenReader.ReadOven(oven, times), oven => oven.Id), overrides.Capacity))
        {
            Objective = objective,
            Floor = new() { Setups = plantSetups ?? ReadSetups(families, times) },
        };
        FamilyNames.WarnOfLookAlikes(problem.Jobs.Select(job => job.Family).Concat(problem.Floor.Setups.Keys), overrides.Warn);
        var frame = isCalendar
            ? TimeFrame.SecondsFrom(overrides.NowMs ?? top.Optional(Now, times.Instant, overrides.DefaultNowMs(problem)))
            : BareFrame(problem, overrides.NowMs is not null || top.Optional(Now, cell => cell.TryNumber() != 0, false));
        return new(top.Optional(Name, cell => cell.Text, defaultName), WithinHorizon(frame.ToTicks(problem)), frame, isCalendar);
    }

    private static Dictionary<string, long> ReadSetups(RecordList families, Times times) => families.Records.Count == 0
        ? []
        : families.ReadAll(family => OvenReader.ReadFamily(family, times), family => family.Id).ToDictionary();

    private static bool HasTimes(IReadOnlyList<Oven>? ovens, IReadOnlyDictionary<string, long>? setups) =>
        ovens?.Any(oven => oven.Handling > 0 || oven.AvailableFrom > 0 || oven.Downtime.Count > 0) == true
        || setups?.Values.Any(setup => setup > 0) == true;

    private static IReadOnlyList<Oven> WithCapacity(IReadOnlyList<Oven> ovens, int? capacity) => (ovens, capacity) switch
    {
        ([], null) => throw new InputException("there is no oven; give --capacity or --config, or list \"ovens\" in a JSON file"),
        ([], { } slots) => [new Oven("oven-1", slots)],
        (_, { } slots) => [.. ovens.Select(oven => oven with { Capacity = slots })],
        _ => ovens,
    };

    /// <summary>The coarsest decimal tick in which every time of the problem is whole.</summary>
    private static TimeFrame BareFrame(Problem problem, bool fixesNow)
    {
        if (fixesNow)
        {
            throw new InputException(
                "now is given, but all times are bare numbers, which count from 0; leave it out, or write dates and durations with units");
        }

        var tick = BareTimes.Resolution;
        void Fit(params ReadOnlySpan<long> times)
        {
            foreach (var time in times)
            {
                while (time % tick != 0)
                {
                    tick /= 10;
                }
            }
        }

        foreach (var job in problem.Jobs)
        {
            Fit(job.Duration, job.Due ?? 0, job.Release, job.MaxDuration ?? 0);
        }

        foreach (var oven in problem.Ovens)
        {
            Fit(oven.Handling, oven.AvailableFrom);
            foreach (var window in oven.Downtime)
            {
                Fit(window.From, window.To);
            }
        }

        Fit([.. problem.Floor.Setups.Values]);
        return new(0, tick);
    }

    private static Problem WithinHorizon(Problem problem)
    {
        decimal perBatch = 0, latest = 0, work = 0, weight = 0;
        foreach (var oven in problem.Ovens)
        {
            perBatch = Math.Max(perBatch, oven.Handling);
            latest = Math.Max(latest, oven.Downtime.Aggregate(oven.AvailableFrom, (last, window) => Math.Max(last, window.To)));
        }

        perBatch += problem.Floor.Setups.Values.DefaultIfEmpty().Max();
        foreach (var job in problem.Jobs)
        {
            work += job.Duration + perBatch;
            weight += job.Weight;
            latest = Math.Max(latest, Math.Max(job.Release, Math.Abs(job.Due ?? 0)));
        }

        return latest + work <= LongestHorizonTicks && weight <= 1e27m / (1 + latest + work)
            ? problem
            : throw new InputException("the times have too many digits to add up exactly; round them, or use a larger unit");
    }
}
