using System.Text.Json;
using Ovend.Scheduling.Model;

namespace Ovend.Input;

/// <summary>Reads one problem from JSON: an object with its ovens and jobs, or a plain list of jobs.</summary>
internal static class ProblemReader
{
    // Far below long's range, so that the solver can add times without a check.
    private const decimal LongestHorizonTicks = 1e17m;

    private static readonly Field Jobs = new("jobs", FieldKind.Plain, "lots");
    private static readonly Field Ovens = new("ovens");
    private static readonly Field Families = new("families", FieldKind.Plain, "recipes");
    private static readonly Field Name = new("name");
    private static readonly Field Goal = new("objective");
    private static readonly Field Now = new("now");
    private static readonly Vocabulary Vocabulary = new(Jobs, Ovens, Families, Name, Goal, Now);

    public static NamedProblem Read(JsonElement json, string defaultName, ProblemOverrides overrides)
    {
        var top = json.ValueKind == JsonValueKind.Array ? AsJobList(json) : FieldSet.From(json, Vocabulary);
        var jobs = RecordList.From(top.Required(Jobs, WithinJobLimit), JobReader.Vocabulary, "job");
        var ovens = RecordList.From(top.Find(Ovens), OvenReader.OvenVocabulary, "oven");
        var families = RecordList.From(top.Find(Families), OvenReader.FamilyVocabulary, "family");
        foreach (var name in top.Ignored.Concat(ovens.Ignored).Concat(families.Ignored).Concat(jobs.Ignored).Distinct())
        {
            overrides.Warn($"the field {InputException.Quote(name)} is unknown, and ignored");
        }

        var isCalendar = overrides.Calendar.DurationUnitMs is not null
            || jobs.HasCalendarTimes || ovens.HasCalendarTimes || families.HasCalendarTimes || ovens.Records.Any(HasCalendarDowntime);
        Times times = isCalendar ? overrides.Calendar : new BareTimes();
        var objective = overrides.Objective ?? top.Optional(Goal, cell => cell.AsChoice<Objective>(), Objective.MaxLateness);
        var problem = new Problem(
            jobs.ReadAll(job => JobReader.Read(job, times, objective), job => job.Id),
            WithCapacity(ovens.ReadAll(oven => OvenReader.ReadOven(oven, times), oven => oven.Id), overrides.Capacity))
        {
            Objective = objective,
            Setups = families.ReadAll(family => OvenReader.ReadFamily(family, times), family => family.Id).ToDictionary(),
        };
        var frame = isCalendar
            ? TimeFrame.SecondsFrom(overrides.NowMs ?? top.Optional(Now, times.Instant, overrides.ClockMs))
            : BareFrame(problem, overrides.NowMs is not null || top.Optional(Now, cell => cell.TryNumber() != 0, false));
        return new(top.Optional(Name, cell => cell.Text, defaultName), WithinHorizon(frame.ToTicks(problem)), frame, isCalendar);
    }

    private static FieldSet AsJobList(JsonElement json)
    {
        var fields = new FieldSet(Vocabulary);
        fields.Add(Jobs.Name, null, json);
        return fields;
    }

    private static Cell WithinJobLimit(Cell jobs) => jobs.Json.ValueKind != JsonValueKind.Array || jobs.Json.GetArrayLength() <= Limits.Jobs
        ? jobs
        : throw new InputException($"has {jobs.Json.GetArrayLength()} jobs; plan at most {Limits.Jobs} at a time");

    private static bool HasCalendarDowntime(FieldSet oven) =>
        RecordList.From(oven.Find(OvenReader.Downtime), OvenReader.WindowVocabulary, "downtime window").HasCalendarTimes;

    private static List<Oven> WithCapacity(List<Oven> ovens, int? capacity) => (ovens, capacity) switch
    {
        ([], null) => throw new InputException("there is no oven; list them under \"ovens\", or give --capacity"),
        ([], { } slots) => [new Oven("oven-1", slots)],
        (_, { } slots) => [.. ovens.Select(oven => oven with { Capacity = slots })],
        _ => ovens,
    };

    /// <summary>The coarsest decimal tick in which every time of the problem is whole.</summary>
    private static TimeFrame BareFrame(Problem problem, bool fixesNow)
    {
        if (fixesNow)
        {
            throw new InputException("now is given, but all times are bare numbers, which count from 0; leave it out, or give --duration-unit");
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

        Fit([.. problem.Setups.Values]);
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

        perBatch += problem.Setups.Values.DefaultIfEmpty().Max();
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
