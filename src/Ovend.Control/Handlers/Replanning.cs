using Ovend.Checking;
using Ovend.Control.Messages;
using Ovend.Control.Plans;
using Ovend.Control.Records;
using Ovend.Control.State;
using Ovend.Model;
using Ovend.Model.Text;
using Ovend.Scheduling.Rules;

namespace Ovend.Control.Handlers;

/// <summary>Decides when a search starts and ends, and which plan is adopted. The searches themselves run elsewhere.</summary>
internal sealed class Replanning(PlantState state, Availability availability, Boards boards, StoredPlant stored)
{
    /// <summary>How long a search runs on after a change, so that a stream of changes still leaves a good warm start.</summary>
    private const long RunOnMs = 200;

    /// <summary>The least search that an idle oven waits for.</summary>
    private const long LeastSearchMs = 250;

    /// <summary>How long an oven that a fault has left without a batch waits for the next attempt. At once, it would fail alike.</summary>
    private const long RetryMs = 60_000;

    /// <summary>A repair or a fallback cannot be cut short, so it gets far longer than it needs before it counts as hung.</summary>
    private const long QuickPlanLimitMs = 60_000;

    private const string Subject = "planner";

    /// <summary>Those whose last command the checker refused.</summary>
    private readonly HashSet<string> refusedOvens = [];
    private RunningSearch? running;
    private IReadOnlyList<Batch> warmStart = stored.LastPlan;
    private long lastId = stored.LastPlanId;
    private long searchedVersion;

    /// <summary>A search has answered since the last plan was adopted, but for inputs that had changed.</summary>
    private bool hasUnusedResult;

    /// <summary>Since when the latest plan has not answered the latest change.</summary>
    private long? outdatedSince;

    /// <summary>Since when it cannot be commanded from.</summary>
    private long? invalidSince;

    /// <summary>Since when a fault has left an oven without a batch.</summary>
    private long? stalledSince;

    /// <summary>The plan last adopted. It may no longer fit the queue.</summary>
    public AdoptedPlan? Latest { get; private set; }

    public long LastPlanId => lastId;

    public bool IsSearching => running is not null;

    /// <summary>A repair or a fallback is being made. It takes a moment, and any change meanwhile would make it useless.</summary>
    public bool DefersMessages =>
        running is { Request.Method: not PlanMethod.Search } quick && Clock.Steady - quick.StartedAt < state.Options.HungAfterMs;

    private PlantClock Clock => state.Clock;

    private long TimeLimitMs => state.Options.TimeLimitMs;

    /// <summary>The plan to command from, or null while these ovens should wait for one.</summary>
    public AdoptedPlan? ValidPlan(IReadOnlyList<OvenRecord> ready)
    {
        if (IsValid())
        {
            return Latest;
        }

        invalidSince ??= Clock.Steady;
        var waitMs = Math.Min(TimeLimitMs, Math.Max(state.Options.SettleMs, LeastSearchMs));
        var hasWork = state.Pending.Any(job => job.Spec.Release <= state.Now && ready.Any(oven => BatchRules.CanTake(oven.Spec, job.Spec)));
        if (!hasWork || !Clock.Passed(waitMs, invalidSince.Value))
        {
            return null;
        }

        Finish();
        if (hasUnusedResult && (running is null || (running.Request.Method == PlanMethod.Search && !IsCurrent(running.Request))))
        {
            Start(PlanMethod.Repair);
        }

        return null;
    }

    /// <summary>Notes that the oven's next batch of the latest plan is commanded.</summary>
    public void Take(string oven)
    {
        Latest!.Take(oven);
        if (refusedOvens.Remove(oven) && refusedOvens.Count == 0 && Latest.Request.Method != PlanMethod.Fallback)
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

    /// <summary>Sees to it that the latest change has a search, and that no search runs longer than is of use.</summary>
    public void KeepSearching()
    {
        if (stalledSince is { } since && Clock.Passed(RetryMs, since))
        {
            stalledSince = null;
            state.Inputs.Changed("another attempt after the planner failed");
        }

        invalidSince = IsValid() ? null : invalidSince ?? Clock.Steady;
        if (running is { } search)
        {
            if (!IsCurrent(search.Request) && Clock.Passed(Math.Min(TimeLimitMs, RunOnMs), search.StartedAt))
            {
                Finish();
            }

            if (Clock.Passed(state.Options.HungAfterMs, running.EndsAt))
            {
                Finish();
                Fail(search.Request, $"it was still running {DurationFormatter.FromMs(state.Options.HungAfterMs)} after its time");
            }
        }
        else if (hasUnusedResult && Clock.Steady - outdatedSince >= (5 * state.Options.SettleMs) + TimeLimitMs)
        {
            // Under changes that never pause, no search is ever up to date, yet the published plan must not fall far behind.
            Start(PlanMethod.Repair);
        }
        else if (searchedVersion != state.Inputs.Version)
        {
            outdatedSince ??= Clock.Steady;
            Start(PlanMethod.Search);
        }

        if (DefersMessages)
        {
            Clock.WakeAfter(state.Options.HungAfterMs, running!.StartedAt);
        }
    }

    public void Receive(CheckedPlan found)
    {
        if (running is not { } search || found.Request != search.Request)
        {
            return;
        }

        running = null;
        if (search.Failure is { } reason)
        {
            var message = $"The search failed ({reason}). Batches go by due time until one succeeds. Please report it, with the log.";
            state.Alarms.Raise(AlarmCodes.PlannerFailed, Subject, message);
        }
        else if (found.Request.Method == PlanMethod.Search)
        {
            refusedOvens.RemoveWhere(oven => !found.Plan.Batches.Any(batch => batch.Oven == oven));
            if (refusedOvens.Count == 0)
            {
                stalledSince = null;
                state.Alarms.Clear(AlarmCodes.PlannerFailed, Subject);
            }
        }

        if (IsCurrent(found.Request))
        {
            Adopt(found);
            var wasCutShort = search.IsFinishing && Clock.Steady - search.StartedAt < TimeLimitMs;
            searchedVersion = wasCutShort ? 0 : searchedVersion;
        }
        else
        {
            (warmStart, hasUnusedResult) = (found.Plan.Batches, true);
        }
    }

    public void Fail(PlanRequest request, string reason)
    {
        if (running is not { } search || request != search.Request)
        {
            return;
        }

        if (search.Failure is null)
        {
            Start(PlanMethod.Fallback, reason);
            return;
        }

        // The fallback shares the search's rulebook, so it can share its fault. The batches that are running must still be seen through.
        (running, hasUnusedResult, stalledSince) = (null, false, stalledSince ?? Clock.Steady);
        Clock.WakeAfter(RetryMs, stalledSince.Value);
        var message = $"The search failed ({search.Failure}), and so did planning by due time ({reason}). "
            + "There is no new plan until one succeeds. Please report it, with the log.";
        state.Alarms.Raise(AlarmCodes.PlannerFailed, Subject, message);
    }

    private bool IsCurrent(PlanRequest request) => request.Version == state.Inputs.Version;

    /// <summary>Whether the latest plan has the present jobs and ovens, so that it can be commanded from.</summary>
    private bool IsValid() => Latest is { Request: var basis } && basis.QueueVersion == state.Inputs.QueueVersion
        && basis.Ovens.Select(oven => oven.Id).SequenceEqual(availability.PlannedOvens().Select(oven => oven.Id));

    /// <summary>The answer to whatever was running will be passed over.</summary>
    private void Start(PlanMethod method, string? failure = null)
    {
        var endsAt = Clock.Steady + (method == PlanMethod.Search ? TimeLimitMs : QuickPlanLimitMs);
        searchedVersion = method == PlanMethod.Repair ? 0 : state.Inputs.Version;
        running = new(state.Step.StartSearch = Snapshot(method), Clock.Steady, endsAt) { Failure = failure };
        Clock.WakeAfter(state.Options.HungAfterMs, endsAt);
    }

    private void Finish()
    {
        if (running is { IsFinishing: false, Request.Method: PlanMethod.Search })
        {
            running = running with { IsFinishing = true, EndsAt = Math.Min(running.EndsAt, Clock.Steady) };
            state.Step.FinishSearch = true;
        }
    }

    private void Adopt(CheckedPlan found)
    {
        // The audit reads the shifts and the kinds of board from the latest plan.
        var isStillEmpty = found.Request.Problem.Jobs.Count == 0 && Latest?.Request.Problem.Jobs.Count == 0
            && Latest.Request.Options.Floor == found.Request.Options.Floor;
        Latest = new(isStillEmpty ? lastId : ++lastId, state.Now, found.Request.Cause, found);
        (warmStart, hasUnusedResult, outdatedSince, invalidSince) = (found.Plan.Batches, false, null, null);
        state.Inputs.Answered();
        if (!isStillEmpty)
        {
            state.Record(new PlanChange(Latest));
            state.Send(new CurrentPlan(Latest));
        }
    }

    private PlanRequest Snapshot(PlanMethod method) => new(PlannedOptions(), state.Now, availability.PlannedJobs(), PlannedOvens())
    {
        Method = method,
        BoardsInUse = boards.ExpectedBack(),
        Pins = availability.PlannedOvens().Where(oven => oven.Pin.Count > 0).ToDictionary(oven => oven.Id, oven => oven.Pin),
        Previous = warmStart,
        IdleSince = state.Ovens.Where(availability.IsReady).ToDictionary(oven => oven.Id, oven => oven.Since),
        Staged = state.Ovens.ToDictionary(oven => oven.Id, oven => Latest?.Next(oven.Id)?.Jobs ?? []),
        Arrivals = state.Options.LookAhead ? state.RecentArrivals.Snapshot() : [],
        Cause = state.Inputs.Cause,
        Version = state.Inputs.Version,
        QueueVersion = state.Inputs.QueueVersion,
    };

    private PlantOptions PlannedOptions() => state.Options with { Floor = boards.PlannedFloor };

    private List<Oven> PlannedOvens() => [.. availability.PlannedOvens().Select(availability.Projected)];

    private sealed record RunningSearch(PlanRequest Request, long StartedAt, long EndsAt, bool IsFinishing = false)
    {
        /// <summary>For a fallback, what went wrong with the search before it.</summary>
        public string? Failure { get; init; }
    }
}
