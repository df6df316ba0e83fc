using Ovend.Model;
using Ovend.Scheduling.Rules;

namespace Ovend.Planning.Myopic;

/// <summary>
/// The solver lets a job that is in good time wait for weeks, if that saves oven time or a change to the plan. In a real plant more jobs
/// will come, and oven time that passes unused is lost. So wherever a plan leaves an oven empty, it takes work from later batches, its
/// own or another oven's, if that harms no job and adds nothing to what the objective charges for burning and changing over.
/// </summary>
internal sealed class IdleOvens
{
    /// <summary>How many of the later batches are tried for each gap.</summary>
    private const int MostTries = 32;

    /// <summary>A gap takes a pass over the jobs. Beyond one pass for each oven, no more jobs than this are looked at.</summary>
    private const int MostWork = 50_000;

    private readonly Problem problem;
    private readonly Lazy<Timetable> timetable;
    private readonly Dictionary<string, List<Batch>> sequences;

    private IdleOvens(Problem problem, Plan plan)
    {
        (this.problem, timetable) = (problem, new(() => new(problem)));
        sequences = problem.Ovens.ToDictionary(oven => oven.Id, _ => new List<Batch>());
        foreach (var batch in plan.Batches)
        {
            sequences[batch.Oven].Add(batch);
        }
    }

    private Timetable Timetable => timetable.Value;

    private IEnumerable<Batch> Batches => problem.Ovens.SelectMany(oven => sequences[oven.Id]);

    public static Plan FillGaps(Problem problem, Plan plan)
    {
        // Where earliness costs, an empty oven is the plan's intent.
        if (problem.Objective.RewardsWaiting() || plan.Batches.Count == 0)
        {
            return plan;
        }

        var ovens = new IdleOvens(problem, plan);
        return ovens.FillEarliestFirst() ? ovens.Timetable.Replace(plan, ovens.Batches) : plan;
    }

    private static long OvenTime(IEnumerable<Batch> batches) => batches.Sum(batch => batch.End - batch.Start);

    /// <summary>The earliest gaps are acted on before the next plan. False if nothing moved.</summary>
    private bool FillEarliestFirst()
    {
        var (unfillable, hasMoved) = (new HashSet<(string, long, long)>(), false);
        for (var passes = problem.Ovens.Count + (MostWork / problem.Jobs.Count); passes > 0; passes--)
        {
            if (problem.Ovens.SelectMany(Gaps).Where(gap => !unfillable.Contains(gap.Key)).MinBy(gap => gap.From) is not { } first)
            {
                break;
            }

            if (Fill(first, Before(first.Oven.Id, first.Position)))
            {
                hasMoved = true;
            }
            else
            {
                unfillable.Add(first.Key);
            }
        }

        return hasMoved;
    }

    private IEnumerable<Gap> Gaps(Oven oven)
    {
        var (sequence, free) = (sequences[oven.Id], oven.AvailableFrom);
        for (var position = 0; position < sequence.Count; free = sequence[position++].End)
        {
            if (sequence[position].Start > free && sequence[position].Start > Timetable.RulesOf(oven).Staffed(free))
            {
                yield return new(oven, position, free, sequence[position].Start);
            }
        }

        yield return new(oven, sequence.Count, free, oven.AvailableUntil ?? long.MaxValue);
    }

    private bool Fill(Gap gap, Oven oven)
    {
        var later = Batches.Where(batch => batch.Start > gap.From).OrderBy(batch => batch.Start).ToList();
        var boards = later.Count == 0 ? [] : Timetable.FreeBoards(Timetable.RulesOf(oven).Staffed(gap.From), Batches);
        return later.Select(batch => (Donor: batch, Jobs: PartThatFits(gap, oven, batch, boards)))
            .Where(offer => offer.Jobs.Count > 0)
            .Take(MostTries)
            .Any(offer => TryMove(gap, oven, offer.Donor, offer.Jobs));
    }

    /// <summary>Of the jobs that could end within the gap, those that could start first.</summary>
    private List<string> PartThatFits(Gap gap, Oven oven, Batch donor, int[] boards)
    {
        var until = Math.Min(gap.To, donor.End - 1);
        var fits = donor.Jobs.Select(id => Timetable[id])
            .Where(job => Math.Max(gap.From, job.Release) + job.Duration <= until && BatchRules.CanTake(oven, job))
            .Select(job => (Job: job, Alone: Timetable.PlaceAlone(oven, [job.Id])))
            .Where(fit => fit.Alone.End <= until)
            .ToList();
        var start = fits.Min(fit => (long?)fit.Alone.Start);
        var first = fits.Where(fit => fit.Alone.Start == start).Select(fit => fit.Job.Id);
        return Timetable.RulesOf(oven).Fill(first, id => Timetable[id], boards);
    }

    private bool TryMove(Gap gap, Oven oven, Batch donor, List<string> jobs)
    {
        var (own, donors) = (sequences[gap.Oven.Id], sequences[donor.Oven]);
        var donorPosition = donors.IndexOf(donor);

        // A batch that could start sooner where it stands is one that looking ahead keeps back on purpose.
        if (own == donors
            && donorPosition == gap.Position
            && Timetable.Place(oven, donor.Jobs, Batches, endBy: donor.End)?.Start < donor.Start)
        {
            return false;
        }

        var remainder = donor with { Jobs = [.. donor.Jobs.Except(jobs)] };
        Batch Left(Batch batch) => ReferenceEquals(batch, donor) ? remainder : batch;
        var (ownBefore, othersBefore) = (own[gap.Position..], own == donors ? [] : donors[donorPosition..]);
        var (planned, other) = (Batches.Select(Left), Before(donor.Oven, donorPosition));
        if (Timetable.Place(oven, jobs, planned, endBy: donor.End - 1) is not { } moved
            || Retime(Timetable.After(gap.Oven, moved), ownBefore.Select(Left), planned) is not { } ownAfter
            || Retime(other, othersBefore.Select(Left), Batches.Except(ownBefore).Concat([moved, .. ownAfter])) is not { } othersAfter)
        {
            return false;
        }

        // A changeover saved, or a batch shared, is a gain too. It is given up only for more time than it saves.
        if (OvenTime([moved, .. ownAfter, .. othersAfter]) - OvenTime([.. ownBefore, .. othersBefore]) >= donor.Start - moved.Start
            || Timetable.RunningCost(oven, [moved, .. ownAfter]) + Timetable.RunningCost(other, othersAfter)
                > Timetable.RunningCost(oven, ownBefore) + Timetable.RunningCost(other, othersBefore))
        {
            return false;
        }

        sequences[donor.Oven] = [.. donors[..donorPosition], .. othersAfter];
        sequences[gap.Oven.Id] = [.. own[..gap.Position], moved, .. ownAfter];
        return true;
    }

    /// <summary>The oven as its batch at this position finds it.</summary>
    private Oven Before(string id, int position)
    {
        var oven = problem.Ovens.First(oven => oven.Id == id);
        return position == 0 ? oven : Timetable.After(oven, sequences[id][position - 1]);
    }

    /// <summary>Those of the batches that have jobs, each as early as it can go in. Null if one would end later than it did.</summary>
    private List<Batch>? Retime(Oven oven, IEnumerable<Batch> batches, IEnumerable<Batch> planned)
    {
        var sequence = new List<Batch>();
        foreach (var batch in batches.Where(batch => batch.Jobs.Count > 0))
        {
            if (Timetable.Place(oven, batch.Jobs, planned, endBy: batch.End) is not { } placed)
            {
                return null;
            }

            sequence.Add(placed);
            oven = Timetable.After(oven, placed);
        }

        return sequence;
    }

    /// <summary>A time in which an oven is empty, ahead of its batch at <paramref name="Position"/> or after its last.</summary>
    private sealed record Gap(Oven Oven, int Position, long From, long To)
    {
        public (string, long, long) Key => (Oven.Id, From, To);
    }
}
