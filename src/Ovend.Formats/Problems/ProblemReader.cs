using Ovend.Formats.Errors;
using Ovend.Formats.Records;
using Ovend.Formats.Values;
using Ovend.Model;
using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.Rules;

namespace Ovend.Formats.Problems;

/// <summary>Reads one problem: its jobs, and its ovens from the file, the settings or the command line.</summary>
internal static class ProblemReader
{
    public static readonly Field Jobs = new("jobs", FieldKind.Plain, "lots");

    // Far below long's range, so that the solver can add times without a check.
    private const decimal LongestHorizonTicks = 1e17m;
    private const decimal LargestValue = 1e27m;

    private static readonly Field Ovens = new("ovens");
    private static readonly Field Name = new("name");
    private static readonly Field Goal = new("objective");
    private static readonly Field Now = new("now");

    public static Vocabulary Vocabulary { get; } = new([Jobs, Ovens, Name, Goal, Now, .. FloorSource.Fields]);

    public static NamedProblem Read(ProblemSource source, string defaultName, ProblemOverrides overrides)
    {
        var (top, jobs, plant) = (source.Top, source.Jobs, overrides.Plant ?? new([], []));
        var (ovens, floor) = (RecordList.From(top.Find(Ovens), OvenReader.OvenVocabulary, "oven", Limits.Ovens), new FloorSource(top));
        var lists = ovens.Records.Select(OvenReader.WindowsOf).Concat([ovens, .. floor.Lists, jobs]).ToList();
        if (InputException.QuoteSome(top.Ignored.Concat(lists.SelectMany(list => list.Ignored)).Distinct()) is not "" and var ignored)
        {
            overrides.Warn($"unknown, and ignored: {ignored}");
        }

        // The settings give only what the file leaves out.
        var plantOvens = ovens.Records.Count == 0 ? plant.Ovens : null;
        var cells = lists.SelectMany(list => list.Cells);
        var isCalendar = plantOvens?.Any(HasTimes) == true || floor.NeedsCalendar(plant.Floor)
            || TimeStyle.IsCalendar(cells, overrides.Calendar.DurationUnitMs is not null)
            || (jobs.Records.Count == 0 && (overrides.NowMs is not null || top.Find(Now) is not null));
        Times times = isCalendar
            ? (overrides.Calendar with { NowMs = overrides.NowMs ?? overrides.ClockMs }).SettledBy(cells)
            : new BareTimes { Marks = overrides.Calendar.Marks.SettledBy(cells, null) };
        var problem = new Problem(
            [], WithCapacity(plantOvens ?? ovens.ReadAll(oven => OvenReader.ReadOven(oven, times), oven => oven.Id), overrides.Capacity))
        {
            Objective = overrides.Objective ?? top.Optional(Goal, cell => cell.AsObjective(), plant.Objective),
            Floor = floor.Read(times, plant.Floor),
        };
        problem = problem with { Jobs = ReadJobs(jobs, times, problem, overrides.Warn) };
        var frame = isCalendar
            ? TimeFrame.SecondsFrom(overrides.NowMs ?? top.Optional(Now, times.Instant, overrides.DefaultNowMs(problem)))
            : BareFrame(problem, overrides.NowMs is not null || top.Optional(Now, cell => cell.TryNumber() != 0, false));
        var objective = isCalendar ? problem.Objective : problem.Objective.InTicksOf((decimal)frame.Tick / BareTimes.Resolution);
        var inTicks = WithinHorizon(frame.ToTicks(problem) with { Objective = objective });
        return new(top.Optional(Name, cell => cell.Text, defaultName), inTicks, frame, isCalendar);
    }

    private static List<Job> ReadJobs(RecordList records, Times times, Problem plant, Action<string> warn)
    {
        var jobs = records.ReadAll(job => JobReader.Read(job, times, plant), job => job.Id);
        records.SetAside.ToList().ForEach(warn);
        if (plant.Ovens.Count == 0)
        {
            throw new InputException("there is no oven; give --capacity or --config, or list \"ovens\" in a JSON file");
        }

        var otherOvens = jobs.SelectMany(job => job.Ovens ?? []).Except(plant.Ovens.Select(oven => oven.Id));
        if (InputException.QuoteSome(otherOvens) is not "" and var others)
        {
            warn($"some jobs list ovens that the plant does not have: {others}");
        }

        FamilyNames.WarnOfLookAlikes(jobs.Select(job => job.Family).Concat(FamilyNames.Of(plant.Floor)), warn);
        return jobs.Exists(job => job.Split) ? Split(jobs, plant, records.PlaceOf) : jobs;
    }

    private static List<Job> Split(List<Job> lots, Problem plant, Func<int, string> placeOf)
    {
        var (jobs, ids) = (new List<Job>(), lots.Select(lot => lot.Id).ToHashSet());
        foreach (var (index, lot) in lots.Index())
        {
            var count = LotSplitting.CountParts(lot, plant.Ovens, plant.Floor);
            var refusal = jobs.Count + count + (lots.Count - index - 1) > Limits.Jobs
                ? $"its {count} parts make more than {Limits.Jobs} jobs; check its size"
                : LotSplitting.WhyNot(lot, count);
            var parts = refusal is null
                ? LotSplitting.Parts(lot, plant.Ovens, plant.Floor)
                : throw new InputException($"{placeOf(index)}: {refusal}");
            jobs.AddRange(count > 1 && parts.FirstOrDefault(part => ids.Contains(part.Id)) is { } clash
                ? throw new InputException($"{placeOf(index)}: its part {InputException.Quote(clash.Id)} has another job's id; rename one")
                : parts);
        }

        return jobs;
    }

    private static bool HasTimes(Oven oven) =>
        oven.Handling > 0 || oven.AvailableFrom > 0 || oven.AvailableUntil is not null || oven.Downtime.Count > 0;

    private static IReadOnlyList<Oven> WithCapacity(IReadOnlyList<Oven> ovens, int? capacity) => (ovens, capacity) switch
    {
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
            Fit(oven.Handling, oven.AvailableFrom, oven.AvailableUntil ?? 0);
            foreach (var window in oven.Downtime)
            {
                Fit(window.From, window.To);
            }
        }

        if (problem.Floor.Staffing is PeriodicStaffing staffing)
        {
            Fit([staffing.Every, .. staffing.Windows.SelectMany(window => new[] { window.From, window.To })]);
        }

        Fit([.. problem.Floor.Setups.Values, .. problem.Floor.Changeovers.Select(pair => pair.Time)]);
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

        perBatch += problem.Floor.Setups.Values.Concat(problem.Floor.Changeovers.Select(pair => pair.Time)).DefaultIfEmpty().Max();

        // A batch may wait for people before its changeover, before its load and after its burn.
        if (problem.Floor.Staffing is StaffingInTicks { Fine: PeriodicStaffing staffing, Frame: var frame })
        {
            perBatch += 3m * frame.Up(staffing.Every);
        }

        foreach (var job in problem.Jobs)
        {
            work += job.Duration + perBatch;
            weight += job.Weight;
            latest = Math.Max(latest, Math.Max(job.Release, Math.Abs(job.Due ?? 0)));
        }

        // The search scales each kind of weight to whole numbers.
        var (terms, pairs) = (problem.Objective.Terms, problem.Floor.Changeovers);
        var scale = Math.Max(
            WholeNumbers.ScaleFor(problem.Jobs, job => job.Weight).Factor, WholeNumbers.ScaleFor(pairs, pair => pair.Cost).Factor);
        var factor = Math.Max(1, terms.Sum(term => term.Weight) * WholeNumbers.ScaleFor(terms, term => term.Weight).Factor) * scale;
        var costs = problem.Jobs.Count * (pairs.Max(pair => (decimal?)pair.Cost) ?? 0);
        return latest + work > LongestHorizonTicks
                ? throw new InputException("the times have too many digits to add up exactly; round them, or use a larger unit")
            : Math.Max(1, weight) > LargestValue / factor / (1 + latest + work) || costs > LargestValue / factor
                ? throw new InputException("the times and weights have too many digits to multiply exactly; round them")
            : problem;
    }
}
