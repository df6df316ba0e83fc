using Ovend.Plant.Rules;
using Ovend.Plant.State;
using Ovend.Scheduling.Checking;
using Ovend.Scheduling.Model;
using Ovend.Scheduling.Rules;

namespace Ovend.Plant.Planning;

/// <summary>Decides when a search starts and ends, and which plan the floor works by. The searches themselves run elsewhere.</summary>
internal sealed class Replanning(FloorState state, Availability availability, StoredFloor stored)
{
    /// <summary>How long a search runs on after a change, so that a stream of changes still leaves a good warm start.</summary>
    private const long SliceMs = 200;

    /// <summary>The least search that an idle oven waits for.</summary>
    private const long PatienceMs = 250;

    /// <summary>How long an oven that a fault has left without a batch waits for the next attempt. At once, it would fail alike.</summary>
    private const long RetryMs = 60_000;

    private const string Subject = "planner";

    /// <summary>Those whose last command the checker refused.</summary>
    private readonly HashSet<string> refusedOvens = [];
    private RunningSearch? running;
    private IReadOnlyList<Batch> warmStart = stored.LastPlan;
    private long lastId = stored.LastPlanId;
    private long searchedVersion;

    /// <summary>A search has answered since the last plan was adopted, but for a floor that had moved on.</summary>
    private bool hasUnusedResult;
    private long? behindSince;
    private long? fallenSince;
    private long? stalledSince;

    /// <summary>The plan last adopted. It may no longer fit the queue.</summary>
    public AdoptedPlan? Latest { get; private set; }

    public bool IsSearching => running is not null;

    private FloorClock Clock => state.Clock;

    private long TimeLimitMs => state.Rules.TimeLimitMs;

    /// <summary>The plan to command from, or null while these ovens should wait for one.</summary>
    public AdoptedPlan? StandingPlan(IReadOnlyList<OvenRecord> ready)
    {
        if (Stands())
        {
            return Latest;
        }

        fallenSince ??= Clock.Steady;
        var patienceMs = Math.Min(TimeLimitMs, Math.Max(state.Rules.SettleMs, PatienceMs));
        var hasWork = state.Pending.Any(job => job.Spec.Release <= state.Now && ready.Any(oven => BatchRules.CanTake(oven.Spec, job.Spec)));
        if (!hasWork || !Clock.Passed(patienceMs, fallenSince.Value))
        {
            return null;
        }

        if (hasUnusedResult && running?.Request.Version != state.Inputs.Version)
        {
            AdoptRepair();
            return Stands() ? Latest : null;
        }

        Finish();
        return null;
    }

    /// <summary>Notes that the oven's next batch of the latest plan is commanded.</summary>
    public void Take(string oven)
    {
        Latest!.Take(oven);
        if (refusedOvens.Remove(oven) && refusedOvens.Count == 0 && Latest.Found.Method != "fallback")
        {
            state.Alarms.Clear(AlarmCodes.PlannerFailed, Subject);
        }
    }

    /// <summary>The oven stays empty, under an alarm, until a command for it passes or a plan has none for it.</summary>
    public void RefuseCommand(string oven, Violation violation)
    {
        if (refusedOvens.Add(oven))
        {
            // An alarm keeps its words, and those of a failed search say that batches still go in.
            state.Alarms.Clear(AlarmCodes.PlannerFailed, Subject);
        }

        stalledSince ??= Clock.Steady;
        var message = $"The next batch of oven {oven} failed its last check ({violation.Name()}), and was not sent. "
            + "Its jobs stay in the queue. Please report it, with the log.";
        state.Alarms.Raise(AlarmCodes.PlannerFailed, Subject, message);
    }

    /// <summary>Sees to it that the latest change has a search, and that no search outstays its use.</summary>
    public void KeepSearching()
    {
        if (stalledSince is { } since && Clock.Passed(RetryMs, since))
        {
            stalledSince = null;
            state.Inputs.Changed("another attempt after the planner failed");
        }

        var version = state.Inputs.Version;
        fallenSince = Stands() ? null : fallenSince ?? Clock.Steady;
        if (running is { } search)
        {
            if (search.Request.Version != version && Clock.Passed(Math.Min(TimeLimitMs, SliceMs), search.StartedAt))
            {
                Finish();
            }

            if (Clock.Passed(state.Rules.HungAfterMs, running.EndsAt))
            {
                Finish();
                Fail(search.Request, $"it was still running {Spans.FromMs(state.Rules.HungAfterMs)} after its time");
            }

            return;
        }

        // Under changes that never pause, no search is ever up to date, yet the published plan must not fall far behind.
        if (hasUnusedResult && Clock.Steady - behindSince >= (5 * state.Rules.SettleMs) + TimeLimitMs)
        {
            AdoptRepair();
        }

        if (searchedVersion != version)
        {
            behindSince ??= Clock.Steady;
            searchedVersion = version;
            running = new(state.Step.StartSearch = Snapshot(), Clock.Steady, Clock.Steady + TimeLimitMs);
            Clock.Passed(state.Rules.HungAfterMs, running.EndsAt);
        }
    }

    public void Receive(CheckedPlan found)
    {
        if (found.Request != running?.Request)
        {
            return;
        }

        var wasCutShort = running.IsFinishing && Clock.Steady - running.StartedAt < TimeLimitMs;
        running = null;
        refusedOvens.RemoveWhere(oven => !found.Plan.Batches.Any(batch => batch.Oven == oven));
        if (refusedOvens.Count == 0)
        {
            stalledSince = null;
            state.Alarms.Clear(AlarmCodes.PlannerFailed, Subject);
        }

        if (found.Request.Version == state.Inputs.Version)
        {
            Adopt(found);
            searchedVersion = wasCutShort ? 0 : searchedVersion;
        }
        else
        {
            (warmStart, hasUnusedResult) = (found.Plan.Batches, true);
        }
    }

    public void Fail(PlanRequest request, string reason)
    {
        if (request == running?.Request)
        {
            running = null;
            FallBack(reason);
            searchedVersion = state.Inputs.Version;

            // The new plan may have a batch for an oven that is waiting.
            Clock.Reached(state.Now + 1);
        }
    }

    private bool Stands() => Latest is { Request: var basis } && basis.QueueVersion == state.Inputs.QueueVersion
        && basis.Ovens.Select(oven => oven.Id).SequenceEqual(availability.PlannedOvens().Select(oven => oven.Id));

    private void Finish()
    {
        if (running is { IsFinishing: false })
        {
            running = running with { IsFinishing = true, EndsAt = Math.Min(running.EndsAt, Clock.Steady) };
            state.Step.FinishSearch = true;
        }
    }

    private void AdoptRepair()
    {
        try
        {
            Adopt(Planner.Repair(Snapshot()));
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            FallBack(fault.Message);
        }
    }

    private void FallBack(string reason)
    {
        CheckedPlan fallback;
        try
        {
            fallback = Planner.Fallback(Snapshot());
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            // It shares the search's rulebook, so it can share its fault. The batches that are running must still be seen through.
            (hasUnusedResult, stalledSince) = (false, stalledSince ?? Clock.Steady);
            Clock.Passed(RetryMs, stalledSince.Value);
            var failure = $"The search failed ({reason}), and so did planning by due time ({fault.Message}). "
                + "There is no new plan until one succeeds. Please report it, with the log.";
            state.Alarms.Raise(AlarmCodes.PlannerFailed, Subject, failure);
            return;
        }

        var message = $"The search failed ({reason}). Batches go by due time until one succeeds. Please report it, with the log.";
        state.Alarms.Raise(AlarmCodes.PlannerFailed, Subject, message);
        Adopt(fallback);
    }

    private void Adopt(CheckedPlan found)
    {
        var isStillEmpty = found.Request.Problem.Jobs.Count == 0 && Latest?.Request.Problem.Jobs.Count == 0;
        Latest = new(isStillEmpty ? lastId : ++lastId, state.Now, found.Request.Cause, found);
        (warmStart, hasUnusedResult, behindSince, fallenSince) = (found.Plan.Batches, false, null, null);
        state.Inputs.Answered();
        if (!isStillEmpty)
        {
            state.Record(new PlanChange(Latest));
            state.Send(new CurrentPlan(Latest));
        }
    }

    private PlanRequest Snapshot() => new(state.Rules, state.Now, [.. state.Pending], PlannedOvens())
    {
        Previous = warmStart,
        IdleSince = state.Ovens.Where(availability.IsReady).ToDictionary(oven => oven.Id, oven => oven.Since),
        Staged = state.Ovens.ToDictionary(oven => oven.Id, oven => Latest?.Next(oven.Id)?.Jobs ?? []),
        Arrivals = state.Rules.LookAhead ? state.RecentArrivals.Snapshot() : [],
        Cause = state.Inputs.Cause,
        Version = state.Inputs.Version,
        QueueVersion = state.Inputs.QueueVersion,
    };

    private List<Oven> PlannedOvens() => [.. availability.PlannedOvens().Select(availability.Outlook)];

    private sealed record RunningSearch(PlanRequest Request, long StartedAt, long EndsAt, bool IsFinishing = false);
}
