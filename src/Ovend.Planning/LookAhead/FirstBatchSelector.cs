using Ovend.Control.Plans;
using Ovend.Model;
using Ovend.Planning.Myopic;
using Ovend.Planning.Parameters;
using Ovend.Scheduling.Rules;
using Ovend.Scheduling.Search;

namespace Ovend.Planning.LookAhead;

/// <summary>Chooses the batch that each oven starts with, and when, for the ovens in the order in which they are free.</summary>
/// <param name="trustsMyopic">Whether the incumbent is the myopic plan's batch, and not the priority rule's.</param>
internal sealed class FirstBatchSelector(
    PlanRequest request, Plan myopic, FixedBatches first, RolloutEvaluator evaluator, LookAheadParameters parameters, bool trustsMyopic)
{
    /// <summary>A time that makes no difference, in batch lengths.</summary>
    private const float Negligible = 0.02f;

    private readonly NormalizedInstance instance = evaluator.Instance;
    private readonly Timetable timetable = first.Timetable;
    private readonly IReadOnlyList<Job> specs = first.Timetable.Problem.Jobs;
    private readonly IReadOnlyList<Oven> ovens = first.Ovens;

    /// <summary>Adds them to the fixed batches.</summary>
    /// <param name="limits">For all the choices together.</param>
    public void Choose(SearchOptions limits, CancellationToken stop)
    {
        KeepHotJobsWhereTheyAre();
        var turns = Enumerable.Range(0, ovens.Count)
            .Where(oven => !first.Has(ovens[oven].Id) && specs.Any(job => BatchRules.CanTake(ovens[oven], job)))
            .OrderBy(oven => ovens[oven].AvailableFrom)
            .Take(parameters.Effort.MostOvens)
            .Select(oven => (Oven: oven, Effort: IsLater(oven) ? parameters.Effort.LaterOvenWeight : 1))
            .Where(turn => turn.Effort > 0)
            .ToList();
        var (budget, workBefore, effortLeft) = (new Budget(limits, stop), evaluator.Work, turns.Sum(turn => turn.Effort));
        double Spent() => budget.Spent(evaluator.Work - workBefore, budget.WorkLimit(parameters.Effort.WorkPerIteration));
        foreach (var (oven, effort) in turns)
        {
            var from = Spent();
            var share = (1 - from) * Math.Min(1, effort / effortLeft);
            double OwnSpent() => Spent() is < 1 and var spent ? (spent - from) / share : 1;
            ChooseFor(oven, (int)(parameters.Effort.MostRollouts * effort), OwnSpent);
            effortLeft -= effort;
        }
    }

    private bool IsLater(int oven) => instance.AvailabilityOf(ovens[oven]).Free > evaluator.First + Negligible;

    /// <summary>Hot jobs come ahead of the objective, so the myopic plan stands in each oven up to the last of them.</summary>
    private void KeepHotJobsWhereTheyAre()
    {
        for (var oven = 0; oven < ovens.Count; oven++)
        {
            var sequence = myopic.Batches.Where(batch => batch.Oven == ovens[oven].Id).ToList();
            foreach (var batch in sequence.Take(sequence.FindLastIndex(batch => batch.Jobs.Any(id => timetable[id].Hot)) + 1))
            {
                Fix(oven, batch);
            }
        }
    }

    private void ChooseFor(int oven, int rollouts, Func<double> spent)
    {
        OvenAvailability[] availabilities = [.. ovens.Select(instance.AvailabilityOf)];
        var (choices, waitingShare) = (ChoicesFor(oven, availabilities), parameters.Effort.WaitingShare);
        var best = choices.Count > 0 ? evaluator.Best(availabilities, oven, choices, rollouts, () => spent() / (1 - waitingShare)) : null;
        if (best?.Batch is not { } batch)
        {
            return;
        }

        if (waitingShare > 0 && !IsLater(oven) && Deadline(ovens[oven]) is var deadline && deadline > batch.Start
            && first.Place(oven, batch.Jobs, deadline) is { } delayed)
        {
            // Waiting is the riskier choice, so loading is the incumbent.
            var load = best with { Bias = SelectionBias.Of(parameters.Selection, isIncumbent: true, isMyopic: true) };
            var afterWaiting = availabilities[oven] with { Free = instance.Time(deadline) };
            var wait = new Choice(null, [], afterWaiting, SelectionBias.Of(parameters.Selection, isIncumbent: false, isMyopic: false));
            var waits = evaluator.Best(availabilities, oven, [load, wait], (int)(rollouts * waitingShare), spent) == wait;
            batch = waits ? delayed : batch;
        }

        if (instance.HasShifts && !IsLater(oven))
        {
            batch = WaitingForFree(oven, batch) ?? batch;
        }

        Fix(oven, batch);
    }

    /// <summary>A batch that would wait to be unloaded may as well wait to be loaded, since more jobs may come to share it.</summary>
    private Batch? WaitingForFree(int index, Batch batch)
    {
        var (oven, rules) = (ovens[index], timetable.RulesOf(ovens[index]));
        var totals = rules.TotalsOf(batch.Jobs.Select(id => timetable[id]));
        var length = rules.Length(totals.Longest, totals.Family, timetable.Floor.Changeovers.NumberOf(oven.Family));

        // The margin is for a command that is carried out late. At the very end of a shift, that would cost a night.
        var start = Math.Min(LongestWaitEnds(oven), rules.LatestStart(batch.End, length) - instance.Ticks(Negligible));
        return start > batch.Start && first.Place(index, batch.Jobs, start) is { } later && later.End == batch.End ? later : null;
    }

    /// <summary>When the oven would give up waiting for the next delivery.</summary>
    private long Deadline(Oven oven) =>
        Math.Min(LongestWaitEnds(oven), instance.Ticks(evaluator.Sampler.NextDeliveryBy(evaluator.First) + Negligible));

    /// <summary>It counts from when the oven first had room, work and someone to load it, so planning again cannot put it off.</summary>
    private long LongestWaitEnds(Oven oven)
    {
        var frame = request.Frame;
        var workSince = request.Pending.Where(job => BatchRules.CanTake(oven, job.Spec))
            .Min(job => Math.Max(job.ReceivedAt, job.Spec.Release));
        var roomSince = request.IdleSince.GetValueOrDefault(oven.Id, frame.FromTicks(oven.AvailableFrom));
        var since = timetable.RulesOf(oven).Staffed((Math.Max(workSince, roomSince) - frame.Origin) / frame.Tick);
        return since + instance.Ticks(parameters.Selection.LongestWait);
    }

    private List<Choice> ChoicesFor(int index, OvenAvailability[] availabilities)
    {
        var (oven, availability) = (ovens[index], availabilities[index]);
        var untilOtherFree = Rollout.UntilOtherFree(availabilities, index, availability.Free);
        var staged = evaluator.Waiting(request.Staged.GetValueOrDefault(oven.Id));
        var myopicJobs = evaluator.Waiting(myopic.Batches.FirstOrDefault(batch => batch.Oven == oven.Id)?.Jobs);

        // The oven that is loaded next may take what it needs. The others leave each other's staged batches alone.
        var stagedElsewhere = request.Staged.Where(other => IsLater(index) && other.Key != oven.Id && !first.Has(other.Key))
            .Select(other => evaluator.Waiting(other.Value))
            .ToList();
        SelectionBias BiasTowards(NormalizedJob[] jobs, bool isRulesChoice)
        {
            bool Takes(NormalizedJob job) => Array.Exists(jobs, taken => taken.Index == job.Index);
            var isMyopic = myopicJobs.Length > 0 ? myopicJobs.All(Takes) : jobs.Length == 0;
            var isAsLong = jobs.Length == 0 || (isMyopic && jobs.Max(job => job.Duration) == myopicJobs.Max(job => job.Duration));

            // A job that rides along is no loss, unless it takes boards that another oven needs.
            var sparesBoards = timetable.Problem.Floor.Boards.Count == 0 || ovens.Count == 1 || jobs.Length == myopicJobs.Length;
            return SelectionBias.Of(
                parameters.Selection,
                isIncumbent: trustsMyopic ? isMyopic && isAsLong && sparesBoards : isRulesChoice,
                isMyopic,
                restagings: (staged.All(Takes) ? 0 : 1) + stagedElsewhere.Count(others => others.Any(Takes)),
                replansToCome: IsLater(index) ? double.PositiveInfinity : availability.Free / evaluator.Sampler.MeanGap);
        }

        var (onHand, candidates, choices) = (evaluator.OnHand(availability.Free), new List<BatchCandidate>(), new List<Choice>());
        var unclaimed = evaluator.FreeBoards(availability.Free);
        evaluator.Rule.Choose(onHand, instance.Ovens[index], availability, untilOtherFree, unclaimed, candidates);
        var boards = timetable.FreeBoards(timetable.RulesOf(oven).Staffed(oven.AvailableFrom), first.Batches);
        foreach (var jobs in Candidates.Of(timetable.RulesOf(oven), boards, specs, onHand, candidates, staged, myopicJobs))
        {
            if (first.Place(index, Array.ConvertAll(jobs, job => specs[job.Index].Id)) is { } batch)
            {
                var after = instance.AvailabilityOf(timetable.After(oven, batch));
                choices.Add(new(batch, jobs, after, BiasTowards(jobs, choices.Count == 0)));
            }
        }

        // The solver may have good reason to leave these jobs to another oven.
        if (myopicJobs.Length == 0 && choices.Count > 0)
        {
            var afterWaiting = availability with { Free = availability.Free + untilOtherFree + Negligible };
            choices.Add(new(null, [], afterWaiting, BiasTowards([], isRulesChoice: false)));
        }

        return [.. choices.OrderBy(choice => choice.Bias.Factor)];
    }

    private void Fix(int oven, Batch batch)
    {
        first.Add(oven, batch);
        evaluator.Load(oven, batch);
    }
}
