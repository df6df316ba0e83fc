using Ovend.Checking;
using Ovend.Control.Messages;
using Ovend.Control.Plans;
using Ovend.Control.Records;
using Ovend.Control.State;
using Ovend.Model;
using Ovend.Scheduling.Rules;

namespace Ovend.Control.Handlers;

/// <summary>Turns the head of the plan into commands, repeats them until they are confirmed, and says what to stage next.</summary>
internal sealed class Dispatch(
    PlantState state, Availability availability, Boards boards, Replanning replanning, Arrivals arrivals, NewBatches newBatches)
{
    /// <summary>A command outlives this many repeats, so that one slow delivery does not void it.</summary>
    private const int RepeatsUntilExpiry = 3;

    private const long AdviceLifeMs = 30 * 60_000;

    private readonly Dictionary<string, NextBatch> announced = [];

    public void Run()
    {
        availability.Review();
        var ready = Array.FindAll(state.Ovens, oven => availability.IsReady(oven) && !oven.IsAdvised);
        if (ready.Length > 0 && state.Pending.Count > 0 && arrivals.HaveSettled() && replanning.ValidPlan(ready) is { } plan)
        {
            foreach (var oven in ready)
            {
                if (plan.Next(oven.Id) is { } batch)
                {
                    CommandIfDue(oven, batch, plan);
                }
            }
        }

        foreach (var oven in state.Ovens)
        {
            SendIfDue(oven);
            RenewAdvice(oven);
            Announce(oven);
        }
    }

    private void CommandIfDue(OvenRecord oven, PlannedBatch next, AdoptedPlan plan)
    {
        var jobs = next.Jobs.Select(id => state.FindPending(id)!).ToList();
        var projected = availability.Projected(oven);
        var specs = jobs.ConvertAll(NewBatches.AsCommanded);
        var rules = state.Options.RulesOf(projected, specs);
        var totals = rules.TotalsOf(specs);
        var wanted = Math.Max(state.Now, Math.Max(next.NotBefore, totals.Release));
        var (start, end) = rules.Place(specs, Math.Max(rules.AvailableFrom, wanted), projected.Family, boards: null);
        if (!state.Clock.Reached(start) || end > rules.AvailableUntil)
        {
            // A plan counts in whole seconds, so another from the same second would miss by the same milliseconds.
            var hasMissed = (start > wanted && start > next.Start) || end > rules.AvailableUntil;
            if (hasMissed && plan.Request.Version == state.Inputs.Version && state.Clock.Reached(plan.Request.Frame.FromTicks(1)))
            {
                state.Inputs.Changed($"the next batch of oven {oven.Id} no longer fits where it was planned");
            }

            return;
        }

        if (!boards.AreFree(specs) || TakesBoardsFromEarlier(oven, specs, end, plan))
        {
            return;
        }

        try
        {
            // The plan was checked at its own times, and this is the batch at the time that it goes in.
            BatchChecker.Check(projected, state.Options.Floor, new(oven.Id, state.Now, end, next.Jobs), specs, boards.InOvens());
        }
        catch (InvalidPlanException fault)
        {
            replanning.RefuseCommand(oven.Id, fault.Violation);
            return;
        }

        replanning.Take(oven.Id);
        newBatches.Add(oven, jobs, plan.Id, new(state.Now, end));
        var session = state.SessionOf(oven.Id);
        (session.CommandedAt, session.IsInterrupted) = (null, false);
        state.Clock.WakeAt(state.Now + state.Options.UnconfirmedAfterMs);
        arrivals.EndBurst();
    }

    /// <summary>Whether a batch that went in now would keep boards from one that the plan has before it, in a reliable oven.</summary>
    private bool TakesBoardsFromEarlier(OvenRecord oven, List<Job> jobs, long end, AdoptedPlan plan)
    {
        if (state.Options.Floor.Boards.Count == 0 || jobs.TrueForAll(job => job.Board is null))
        {
            return false;
        }

        var earlier = plan.Before(oven.Id).Where(batch => !state.SessionOf(batch.Oven).IsUnreliable && !state.Oven(batch.Oven).IsAdvised)
            .Select(batch => (batch.Oven, batch.Start, Jobs: state.FindJobs(batch.Jobs).ConvertAll(NewBatches.AsCommanded)))
            .ToList();
        var floor = new FloorRules(boards.PlannedFloor, earlier.SelectMany(batch => batch.Jobs));
        var (ledger, ovens) = (new BoardLedger(floor, boards.ExpectedBack()), new Dictionary<string, Oven>());
        foreach (var batch in earlier)
        {
            var other = ovens.GetValueOrDefault(batch.Oven) ?? availability.Projected(state.Oven(batch.Oven));
            var notBefore = Math.Max(Math.Max(state.Now, other.AvailableFrom), plan.Request.Frame.FromTicks(batch.Start));
            var place = new BatchRules(other, floor).Place(batch.Jobs, notBefore, other.Family, ledger);
            ledger.Take(floor.NeedsOf(batch.Jobs), place.From, place.To);
            ovens[batch.Oven] = other with { AvailableFrom = place.To, Family = batch.Jobs[0].Family };
        }

        return ledger.ShortageOf(floor.NeedsOf(jobs), state.Now, end) is not null;
    }

    private void SendIfDue(OvenRecord oven)
    {
        var (session, everyMs) = (state.SessionOf(oven.Id), state.Options.ResendEveryMs);
        if (state.IsOnline && session.IsReady && oven is { Paused: false, Removed: false, IsAdvised: false }
            && state.LiveBatch(oven) is { State: BatchStatus.Commanded } batch
            && (session.CommandedAt is not { } last || state.Clock.Passed(everyMs, last))
            && state.Clock.Reached(state.Options.Staffed(state.Now)))
        {
            var ovenTimeMs = state.Options.OvenTimeMs(oven.Spec with { Family = oven.Family }, batch.Family, batch.BurnMs);
            var end = state.Options.Staffed(state.Now + ovenTimeMs);
            if (end > oven.Spec.AvailableUntil)
            {
                return;
            }

            if (batch.Burn.Phase == BurnPhase.Waiting && !state.Options.IsStaffedThroughout(batch.Burn.Since, state.Now))
            {
                // Should its running be missed, the wait for the shift must not be taken for burn time.
                state.Put(batch = batch with { Burn = batch.Burn with { Since = state.Now }, EndsAt = end }, "waited for the shift");
            }

            // Ahead of the step's other messages: an oven is waiting for it.
            state.Step.Messages.Insert(0, new LoadCommand(batch, state.Now + (RepeatsUntilExpiry * everyMs)));
            session.CommandedAt = state.Clock.Steady;
            state.Clock.WakeAfter(everyMs, state.Clock.Steady);
        }
    }

    /// <summary>Advice that nobody has taken grows stale, and with it the times of the whole plan.</summary>
    private void RenewAdvice(OvenRecord oven)
    {
        if (oven.IsAdvised && availability.IsReady(oven) && replanning.Latest is { } plan && plan.Request.Version == state.Inputs.Version
            && plan.Next(oven.Id) is { } next && state.Clock.Reached(next.Start + AdviceLifeMs))
        {
            state.Inputs.Changed($"oven {oven.Id} is still idle");
        }
    }

    private void Announce(OvenRecord oven)
    {
        if (replanning.Latest is not { } plan)
        {
            return;
        }

        var next = plan.Next(oven.Id) is { } batch ? Describe(batch) : new(oven.Id, [], null);
        if (!announced.TryGetValue(oven.Id, out var last) || last != next with { Jobs = last.Jobs, WaitingFor = last.WaitingFor }
            || !last.Jobs.SequenceEqual(next.Jobs) || !last.WaitingFor.SequenceEqual(next.WaitingFor))
        {
            state.Send(announced[oven.Id] = next);
        }
    }

    private NextBatch Describe(PlannedBatch batch)
    {
        // A job that has left the queue must not be staged while the next plan is being made.
        List<Job> jobs = [.. batch.Jobs.Select(id => state.FindPending(id)?.Spec).OfType<Job>()];
        return jobs.Count == 0 ? new(batch.Oven, [], null) : new(batch.Oven, [.. jobs.Select(job => job.Id)], batch.Start)
        {
            Family = jobs[0].Family,
            Temperature = jobs[0].Temperature,
            WaitingFor = [.. jobs.Where(job => !state.Clock.Reached(job.Release)).Select(job => job.Id)],
            Reason = batch.WaitReason,
        };
    }
}
