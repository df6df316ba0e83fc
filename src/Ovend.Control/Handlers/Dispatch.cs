using Ovend.Checking;
using Ovend.Control.Messages;
using Ovend.Control.Plans;
using Ovend.Control.Records;
using Ovend.Control.State;
using Ovend.Model;

namespace Ovend.Control.Handlers;

/// <summary>Turns the head of the plan into commands, repeats them until they are confirmed, and says what to stage next.</summary>
internal sealed class Dispatch(
    PlantState state, Availability availability, Replanning replanning, Arrivals arrivals, long lastNumber, string runTag)
{
    /// <summary>A command outlives this many repeats, so that one slow delivery does not void it.</summary>
    private const int RepeatsUntilExpiry = 3;

    private readonly Dictionary<string, NextBatch> announced = [];
    private long number = lastNumber;

    public void Run()
    {
        availability.Review();
        var ready = Array.FindAll(state.Ovens, availability.IsReady);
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
            Announce(oven);
        }
    }

    /// <summary>What is left of the job, up to the second, as plans and commands state it.</summary>
    private static Job AsCommanded(JobRecord record)
    {
        var (job, burnMs) = (record.Remaining(), (record.RemainingMs + 999) / 1000 * 1000);
        return job with { Duration = burnMs, MaxDuration = job.MaxDuration < burnMs ? burnMs : job.MaxDuration };
    }

    private void CommandIfDue(OvenRecord oven, PlannedBatch next, AdoptedPlan plan)
    {
        var jobs = next.Jobs.Select(id => state.FindPending(id)!).ToList();
        var projected = availability.Projected(oven);
        var specs = jobs.ConvertAll(AsCommanded);
        var rules = state.Options.RulesOf(projected, specs);
        var totals = rules.TotalsOf(specs);
        var wanted = Math.Max(state.Now, Math.Max(next.NotBefore, totals.Release));
        var (start, end) = rules.Place(specs, Math.Max(rules.AvailableFrom, wanted), projected.Family, boards: null);
        if (!state.Clock.Reached(start))
        {
            if (start > wanted && start > next.Start && plan.Request.Version == state.Inputs.Version)
            {
                state.Inputs.Changed($"the next batch of oven {oven.Id} no longer fits before its downtime");
            }

            return;
        }

        try
        {
            // The plan was checked at its own times, and this is the batch at the time that it goes in.
            BatchChecker.Check(projected, state.Options.Floor, new(oven.Id, state.Now, end, next.Jobs), specs, others: []);
        }
        catch (InvalidPlanException fault)
        {
            replanning.RefuseCommand(oven.Id, fault.Violation);
            return;
        }

        var batch = new BatchRecord($"B{++number}-{runTag}", number, oven.Id, next.Jobs, totals.Longest, plan.Id)
        {
            Family = jobs[0].Spec.Family,
            Burn = new(BurnPhase.Waiting, state.Now),
            CommandedAt = state.Now,
            EndsAt = end,
        };
        replanning.Take(oven.Id);
        state.Put(batch, "commanded");
        state.Put(oven with { BatchId = batch.Id }, "commanded");
        jobs.ForEach(job => state.Put(job, job with { State = JobState.Commanded, BatchId = batch.Id }, "commanded"));
        var session = state.SessionOf(oven.Id);
        (session.CommandedAt, session.IsInterrupted) = (null, false);
        state.Clock.WakeAt(state.Now + state.Options.UnconfirmedAfterMs);
        arrivals.EndBurst();
    }

    private void SendIfDue(OvenRecord oven)
    {
        var (session, everyMs) = (state.SessionOf(oven.Id), state.Options.ResendEveryMs);
        if (state.IsOnline && session.IsReady && oven is { Paused: false, Removed: false }
            && state.LiveBatch(oven) is { State: BatchStatus.Commanded } batch
            && (session.CommandedAt is not { } last || state.Clock.Passed(everyMs, last)))
        {
            // Ahead of the step's other messages: an oven is waiting for it.
            state.Step.Messages.Insert(0, new LoadCommand(batch, state.Now + (RepeatsUntilExpiry * everyMs)));
            session.CommandedAt = state.Clock.Steady;
            state.Clock.WakeAfter(everyMs, state.Clock.Steady);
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
            WaitingFor = [.. jobs.Where(job => !state.Clock.Reached(job.Release)).Select(job => job.Id)],
            Reason = batch.WaitReason,
        };
    }
}
