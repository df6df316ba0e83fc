using Ovend.Checking;
using Ovend.Control;
using Ovend.Control.Messages;
using Ovend.Control.Plans;
using Ovend.Control.Records;
using Ovend.Control.State;
using Ovend.Model;
using Ovend.Planning;
using Ovend.Scheduling.Dispatching;
using Ovend.Scheduling.Rules;
using Ovend.Scheduling.Search;

namespace Ovend.Simulation;

/// <summary>
/// Drives the daemon's <see cref="PlantStateMachine"/> under a virtual clock. It simulates only the plant: jobs that are sent at
/// their release, controllers that obey at once and are unloaded as soon as someone is there, and searches during which the
/// clock stands still.
/// </summary>
internal sealed class Simulator
{
    private readonly Policy policy;
    private readonly SearchOptions options;
    private readonly PlantOptions plantOptions;
    private readonly StaffedHours? staffedHours;
    private readonly PlantStateMachine plant;
    private readonly MemoryHistory history = new();
    private readonly RestagingCounter staging = new();
    private readonly Queue<Job> toCome;
    private readonly Dictionary<string, int> placeInFile;
    private readonly Dictionary<string, SimulatedOven> ovens;
    private readonly Queue<LoadCommand> commands = [];
    private readonly List<Batch> ran = [];
    private readonly List<UnschedulableJob> notRun = [];

    /// <summary>The waiting jobs for which the latest plan has no place before the ovens' last usable times.</summary>
    private IReadOnlyList<UnschedulableJob> outOfTime = [];
    private PlanRequest? search;
    private int searches;
    private int jobsLoaded;
    private long now;

    private Simulator(Problem problem, Policy policy, SearchOptions options)
    {
        (this.policy, this.options) = (policy, options);
        plantOptions = PlantOptions.For(problem) with { LookAhead = policy.LookAhead, SettleMs = 0, SilentAfterMs = 0 };
        staffedHours = problem.Floor.Staffing is { } staffing ? new(staffing) : null;
        plant = new(plantOptions, new(), history, "simulated");
        toCome = new(problem.Jobs.OrderBy(job => job.Release));
        placeInFile = problem.Jobs.Index().ToDictionary(job => job.Item.Id, job => job.Index);
        ovens = problem.Ovens.Index().ToDictionary(oven => oven.Item.Id, oven => new SimulatedOven(oven.Item, oven.Index));
    }

    /// <param name="options">The limits of each search. The rules need none.</param>
    /// <param name="onLoaded">Told how many jobs have gone into an oven so far.</param>
    public static Outcome Run(Problem problem, Policy policy, SearchOptions options, Action<int>? onLoaded = null)
    {
        var simulator = new Simulator(SimulatedTimes.InMilliseconds(problem), policy, options);
        simulator.RunToEnd(onLoaded);
        var taken = problem with { Jobs = [.. problem.Jobs.ExceptBy(simulator.notRun.Select(job => job.Id), job => job.Id)] };
        var plan = new Plan(simulator.ran, PlanChecker.Value(taken, simulator.ran)) { Unschedulable = simulator.notRun };
        return new(policy, plan, Measures.Of(problem, plan))
        {
            Restagings = simulator.staging.Restagings,
            Additions = simulator.staging.Additions,
        };
    }

    private void RunToEnd(Action<int>? onLoaded)
    {
        Take(plant.Start(now));
        Apply(new WentOnline());
        foreach (var oven in ovens.Keys)
        {
            Apply(new StatusHeard(oven, ControllerState.Idle));
        }

        while (true)
        {
            EndBatches();
            SendJobs();
            AdvancePlant();
            onLoaded?.Invoke(jobsLoaded);
            if (jobsLoaded + notRun.Count + outOfTime.Count == placeInFile.Count)
            {
                notRun.AddRange(outOfTime);
                return;
            }

            long?[] next = [plant.NextWake, toCome.TryPeek(out var job) ? job.Release : null];
            now = ovens.Values.Where(oven => oven.BatchId is not null).Select(oven => (long?)oven.FreeAt).Concat(next).Min()
                ?? throw new InvalidOperationException("Jobs are waiting, and there is no plan to load them.");
        }
    }

    private void EndBatches()
    {
        foreach (var oven in ovens.Values.Where(oven => oven.BatchId is not null && oven.FreeAt <= now))
        {
            Apply(new StatusHeard(oven.Spec.Id, ControllerState.Done) { BatchId = oven.BatchId });
            Apply(new StatusHeard(oven.Spec.Id, ControllerState.Idle));
            oven.BatchId = null;
        }
    }

    private void SendJobs()
    {
        while (toCome.TryPeek(out var job) && job.Release <= now)
        {
            if (Apply(new JobArrived(toCome.Dequeue())) is { Result: Result.Rejected, Reason: var reason })
            {
                notRun.Add(new(job.Id, reason!));
            }
        }
    }

    private void AdvancePlant()
    {
        for (Take(plant.Advance(now)); commands.Count > 0 || search is not null; Take(plant.Advance(now)))
        {
            // A confirmation overtakes the search that started with its command, which the daemon would cut short too.
            var isOvertaken = commands.Count > 0;
            while (commands.TryDequeue(out var command))
            {
                Load(command.Batch);
            }

            if (search is { } request)
            {
                search = null;
                var found = isOvertaken ? Planner.Repair(request) : Answer(request);
                outOfTime = found.Plan.Unschedulable;
                Apply(new PlanFound(found));
            }
        }
    }

    private void Load(BatchRecord batch)
    {
        var oven = ovens[batch.Oven];
        var burnt = now + plantOptions.OvenTimeMs(oven.Spec, batch.Family, batch.BurnMs);
        oven.FreeAt = staffedHours?.Next(burnt) ?? burnt;
        (oven.BatchId, oven.Spec) = (batch.Id, oven.Spec with { Family = batch.Family });
        ran.Add(new(batch.Oven, now / SimulatedTimes.TickMs, oven.FreeAt / SimulatedTimes.TickMs, batch.Jobs));
        jobsLoaded += batch.Jobs.Count;
        Apply(new StatusHeard(batch.Oven, ControllerState.Running) { BatchId = batch.Id });
    }

    private CheckedPlan Answer(PlanRequest request)
    {
        if (policy.Rule is not { } rule)
        {
            var seed = unchecked((options.Seed * 1_000_003) + searches++);
            return Planner.Plan(request, policy.Parameters, options with { Seed = seed }, CancellationToken.None);
        }

        // A rule's ties go to the job that was listed first, and to the oven that has been free longest.
        var problem = request.Problem;
        return new(request, Dispatcher.Plan(rule, problem with
        {
            Jobs = [.. problem.Jobs.OrderBy(job => rule == DispatchingRule.Fifo ? history.FindJob(job.Id)!.ReceivedAt : 0)
                .ThenBy(job => placeInFile[job.Id])],
            Ovens = [.. problem.Ovens.OrderBy(oven => ovens[oven.Id].FreeAt).ThenBy(oven => ovens[oven.Id].PlaceInFile)],
        }));
    }

    private Verdict? Apply(PlantEvent plantEvent) => Take(plant.Apply(plantEvent, now));

    private Verdict? Take(Step step)
    {
        // The state machine would try again every minute, for ever.
        if (step.Changes.OfType<AlarmChange>().FirstOrDefault(change => change.Alarm.Code == AlarmCodes.PlannerFailed) is { } failure)
        {
            throw new InvalidOperationException(failure.Alarm.Message);
        }

        history.Store(step);
        search = step.StartSearch ?? search;
        foreach (var message in step.Messages)
        {
            if (message is LoadCommand command)
            {
                commands.Enqueue(command);
                staging.Commanded(command.Batch.Oven, command.Batch.Jobs);
            }
            else if (message is NextBatch next)
            {
                staging.Announced(next);
            }
        }

        return step.Verdict;
    }

    private sealed class SimulatedOven(Oven spec, int placeInFile)
    {
        public Oven Spec { get; set; } = spec;

        public int PlaceInFile => placeInFile;

        public string? BatchId { get; set; }

        public long FreeAt { get; set; } = spec.AvailableFrom;
    }
}
