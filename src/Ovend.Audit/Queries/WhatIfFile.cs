using Ovend.Control.Records;
using Ovend.Formats.Errors;
using Ovend.Formats.Problems;
using Ovend.Formats.Records;
using Ovend.Formats.Values;
using Ovend.Model;
using Ovend.Model.Text;

namespace Ovend.Audit.Queries;

/// <summary>A problem file read as changes to the present: it needs no jobs, and an oven needs only the fields that change.</summary>
internal sealed class WhatIfFile
{
    private static readonly Field Remove = new("remove", FieldKind.Plain, "removed");
    private static readonly Vocabulary OvenVocabulary = new([.. OvenReader.OvenVocabulary.Fields, Remove]);

    private readonly string label;
    private readonly CalendarTimes calendar;
    private readonly Action<string> warn;
    private readonly ProblemSource source;

    public WhatIfFile(InputFile file, CalendarTimes calendar, Action<string> warn)
    {
        (label, this.calendar, this.warn) = (file.Label, calendar, message => warn($"{file.Label}: {message}"));
        source = InputException.At(label, () =>
            ProblemSource.In(file, file.ReadBytes, this.warn, needsJobs: false).Take(2).ToList() is [var only]
                ? only
                : throw new InputException("holds several problems; give one"));
    }

    /// <param name="findJob">Any job that the daemon knows.</param>
    public WhatIf ApplyTo(WhatIf present, Func<string, JobRecord?> findJob) => InputException.At(label, () =>
    {
        var ovens = RecordList.From(Find(source.Top, ProblemReader.Vocabulary, "ovens"), OvenVocabulary, "oven", Limits.Ovens);
        var families = RecordList.From(Find(source.Top, ProblemReader.Vocabulary, "families"), OvenReader.FamilyVocabulary, "family");
        RecordList[] lists = [source.Jobs, ovens, families];
        if (InputException.QuoteSome(source.Top.Ignored.Concat(lists.SelectMany(list => list.Ignored))) is not "" and var ignored)
        {
            warn($"unknown, and ignored: {ignored}");
        }

        var times = calendar.SettledBy(lists.SelectMany(list => list.Cells));
        var objective = source.Top.Optional(
            FieldOf(ProblemReader.Vocabulary, "objective"), cell => cell.AsObjective(), present.Options.Objective);
        var plant = present.Options.ProblemOf([], []) with { Objective = objective };
        var jobs = source.Jobs.ReadAll(fields =>
            AsPending(JobReader.Read(fields, times, plant), fields, findJob, plant.Floor, present.Now), job => job.Id);
        var changed = ovens.ReadAll(fields => ReadOven(fields, times, present.KnownOvens), oven => oven.Spec.Id);
        var setups = families.ReadAll(fields => OvenReader.ReadFamily(fields, times), family => family.Id);
        return present with
        {
            Options = present.Options with
            {
                Objective = objective,
                Floor = present.Options.Floor with
                {
                    Setups = setups.UnionBy(present.Options.Floor.Setups.Select(pair => (Id: pair.Key, Setup: pair.Value)), family => family.Id)
                    .ToDictionary(),
                },
            },
            Pending = [.. jobs.UnionBy(present.Pending, job => job.Id)],
            Ovens =
            [
                .. changed.Concat(present.Ovens.Select(oven => (Spec: oven, IsRemoved: false))).DistinctBy(oven => oven.Spec.Id)
                    .Where(oven => !oven.IsRemoved).Select(oven => oven.Spec).OrderBy(oven => oven.Id, StringComparer.Ordinal),
            ],
            Asked = jobs.ConvertAll(job => job.Id),
        };
    });

    private static Field FieldOf(Vocabulary vocabulary, string name) => vocabulary.Find(name)!.Value.Field;

    private static Cell? Find(FieldSet fields, Vocabulary vocabulary, string name) => fields.Find(FieldOf(vocabulary, name));

    private static JobRecord AsPending(Job job, FieldSet fields, Func<string, JobRecord?> findJob, ShopFloor floor, long now) =>
        findJob(job.Id) switch
        {
            null => new(job, now),
            { IsWaiting: true } known =>
                Checked(known.With(job, JobReader.LeftOut(fields), JobReader.Cleared(fields), floor) with { State = JobState.Pending }),
            var known => throw new InputException($"{job.Id} is {known.State.Name()}, and only a waiting job can change; use a new id"),
        };

    private static JobRecord Checked(JobRecord job) =>
        job.RemainingMs <= 0
            ? throw new InputException($"{job.Id} has had {DurationFormatter.FromMs(job.CreditedMs)} already; give its full duration")
        : job.Spec.MaxDuration < job.Spec.Duration
            ? throw new InputException($"{job.Id} keeps its maxDuration, which is shorter; give another, or null")
        : job;

    private static (Oven Spec, bool IsRemoved) ReadOven(FieldSet fields, CalendarTimes times, IReadOnlyList<Oven> knownOvens)
    {
        bool Gives(string name) => Find(fields, OvenVocabulary, name) is not null;

        var id = fields.Required(FieldOf(OvenVocabulary, "id"), cell => cell.AsId());
        var isRemoved = fields.Optional(Remove, cell => cell.AsBoolean(), false);
        if (knownOvens.FirstOrDefault(oven => oven.Id == id) is not { } known)
        {
            return Gives("capacity") && !isRemoved ? (OvenReader.ReadOven(fields, times), false) : throw new InputException(
                $"there is no oven {InputException.Quote(id)}; use one of {AuditFormatter.List([.. knownOvens.Select(oven => oven.Id)])}, "
                + "or give a capacity to add it");
        }

        if (!Gives("capacity"))
        {
            fields.Add("capacity", $"{known.Capacity}");
        }

        // The batch inside and the downtime that is already known stay.
        var given = OvenReader.ReadOven(fields, times);
        var oven = given with
        {
            Families = given.Families ?? known.Families,
            Handling = Gives("handling") ? given.Handling : known.Handling,
            AvailableFrom = Math.Max(given.AvailableFrom, known.AvailableFrom),
            Family = given.Family ?? known.Family,
            Downtime = [.. known.Downtime, .. given.Downtime],
        };
        return (oven, isRemoved);
    }
}
