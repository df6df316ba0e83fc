using Ovend.Control.Records;
using Ovend.Formats.Errors;
using Ovend.Formats.Problems;
using Ovend.Formats.Records;
using Ovend.Formats.Values;
using Ovend.Model;
using Ovend.Model.Text;
using Ovend.Scheduling.Rules;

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

    public WhatIf ApplyTo(PresentPlant plant) => InputException.At(label, () =>
    {
        var ovenList = RecordList.From(Find(source.Top, ProblemReader.Vocabulary, "ovens"), OvenVocabulary, "oven", Limits.Ovens);
        var floor = new FloorSource(source.Top);
        RecordList[] lists = [source.Jobs, ovenList, .. floor.Lists];
        if (InputException.QuoteSome(source.Top.Ignored.Concat(lists.SelectMany(list => list.Ignored))) is not "" and var ignored)
        {
            warn($"unknown, and ignored: {ignored}");
        }

        var times = calendar.SettledBy(lists.SelectMany(list => list.Cells));
        var options = plant.Options with
        {
            Objective = source.Top.Optional(
                FieldOf(ProblemReader.Vocabulary, "objective"), cell => cell.AsObjective(), plant.Options.Objective),
            Floor = Merge(floor.Read(times, ShopFloor.Plain), plant.Options.Floor),
        };
        var present = plant.Under(options);
        var changed = ovenList.ReadAll(fields => ReadOven(fields, times, present.KnownOvens), oven => oven.Spec.Id);
        List<Oven> With(IEnumerable<Oven> ovens) =>
        [
            .. changed.Concat(ovens.Select(oven => (Spec: oven, IsRemoved: false))).DistinctBy(oven => oven.Spec.Id)
                .Where(oven => !oven.IsRemoved).Select(oven => oven.Spec).OrderBy(oven => oven.Id, StringComparer.Ordinal),
        ];

        // A job may name an oven that the file removes, and is split for all that stay, in use or not.
        var staying = With(present.KnownOvens);
        var named = options.ProblemOf([], [.. staying.UnionBy(present.KnownOvens, oven => oven.Id)]);
        var lots = source.Jobs.ReadAll(
            fields => AsPending(JobReader.Read(fields, times, named), fields, plant, options.Floor, present.Now), lot => lot.Id);
        source.Jobs.SetAside.ToList().ForEach(warn);
        var jobs = lots.SelectMany(lot => Parts(lot, staying, options.Floor, plant)).ToList();
        var replaced = lots.SelectMany(lot => lot.PartIds.Append(lot.Id)).ToHashSet();
        return present with
        {
            Pending = [.. jobs.UnionBy(present.Pending.Where(job => !replaced.Contains(job.Id)), job => job.Id)],
            Ovens = With(present.Ovens),
            Asked = jobs.ConvertAll(job => job.Id),
            Replaced = replaced,
        };
    });

    private static Field FieldOf(Vocabulary vocabulary, string name) => vocabulary.Find(name)!.Value.Field;

    private static Cell? Find(FieldSet fields, Vocabulary vocabulary, string name) => fields.Find(FieldOf(vocabulary, name));

    private static JobRecord AsPending(Job job, FieldSet fields, PresentPlant plant, ShopFloor floor, long now) =>
        plant.FindJob(job.Id) is not { } known ? new(job, now)
        : known.PartIds.Select(id => plant.FindJob(id)!).DefaultIfEmpty(known).FirstOrDefault(part => !part.IsWaiting) is { } begun
            ? throw new InputException($"{begun.Id} is {begun.State.Name()}, and only a waiting job can change; use a new id")
        : Checked(known.With(job, JobReader.LeftOut(fields), JobReader.Cleared(fields), floor) with { State = JobState.Pending });

    private static IEnumerable<JobRecord> Parts(JobRecord lot, List<Oven> ovens, ShopFloor floor, PresentPlant plant)
    {
        var count = LotSplitting.CountParts(lot.Spec, ovens, floor);
        var parts = LotSplitting.WhyNot(lot.Spec, count) is { } reason
            ? throw new InputException($"{lot.Id}: {reason}")
            : LotSplitting.Parts(lot.Spec, count);
        return count > 1 && parts.FirstOrDefault(part => plant.FindJob(part.Id) is { } other && other.Lot != lot.Id) is { } clash
            ? throw new InputException($"{lot.Id}: another job has the id of its part {clash.Id}; use a new id")
            : parts.Select(part => lot with { Spec = part, Parts = 0 });
    }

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
            AvailableUntil = fields.IsNull(FieldOf(OvenVocabulary, "availableUntil")) ? null : given.AvailableUntil ?? known.AvailableUntil,
            Family = given.Family ?? known.Family,
            Downtime = [.. known.Downtime, .. given.Downtime],
        };
        return (oven, isRemoved);
    }

    /// <summary>A list changes only the entries that it names. The staffing is replaced whole, and null takes it away.</summary>
    private ShopFloor Merge(ShopFloor given, ShopFloor known) => given with
    {
        Setups = given.Setups.UnionBy(known.Setups, family => family.Key).ToDictionary(),
        Changeovers = [.. given.Changeovers.UnionBy(known.Changeovers, pair => (pair.From, pair.To))],
        Staffing = source.Top.IsNull(FieldOf(ProblemReader.Vocabulary, "staffing")) ? null : given.Staffing ?? known.Staffing,
        Boards =
        [
            .. given.Boards
                .Select(kind => kind with { Sockets = kind.Sockets ?? known.Boards.FirstOrDefault(other => other.Id == kind.Id)?.Sockets })
                .UnionBy(known.Boards, kind => kind.Id),
        ],
    };
}
