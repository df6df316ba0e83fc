using Ovend.Model;
using Ovend.Planning.Parameters;
using Ovend.Scheduling.Rules;

namespace Ovend.Planning.LookAhead;

/// <summary>One thing that an oven could do next.</summary>
/// <param name="Batch">
/// Null to leave the oven empty until something arrives, or at most until the time of <paramref name="Availability"/>.
/// </param>
/// <param name="Availability">The oven as it leaves it.</param>
internal sealed record Choice(Batch? Batch, NormalizedJob[] Jobs, OvenAvailability Availability, SelectionBias Bias)
{
    public float Longest { get; } = Jobs.Length == 0 ? 0 : Jobs.Max(job => job.Duration);
}

/// <summary>The waiting jobs and the scenarios, for trying out what an oven could do next.</summary>
internal sealed class RolloutEvaluator
{
    private readonly LookAheadParameters parameters;
    private readonly Rollout rollout;
    private readonly Dictionary<string, NormalizedJob> jobById;
    private readonly NormalizedJob[] known;
    private readonly bool[] isLoaded;
    private readonly HeldBoards boards;

    /// <param name="problem">Some oven can take one of its jobs.</param>
    public RolloutEvaluator(Problem problem, ArrivalPattern pattern, LeadingTerm leading, LookAheadParameters parameters, int seed)
    {
        this.parameters = parameters;
        Instance = new(problem, leading.Criterion, pattern.BatchLength, [.. pattern.Jobs]);
        Rule = new(Instance, parameters.Rule);
        Sampler = new(pattern, Instance, new(seed));
        var ovensWithWork = problem.Ovens.Where(oven => problem.Jobs.Any(job => BatchRules.CanTake(oven, job)));
        First = Instance.Staffed(Instance.Time(ovensWithWork.Min(oven => oven.AvailableFrom)));
        rollout = new(Instance, Rule);
        isLoaded = new bool[problem.Jobs.Count];
        jobById = problem.Jobs.Index()
            .Where(job => Eligibility.WhyNoOvenTakes(job.Item, problem.Ovens, problem.Floor) is null)
            .ToDictionary(job => job.Item.Id, job => Instance.Normalize(job.Item, job.Index));
        known = [.. jobById.Values.Where(job => job.Release < First + parameters.Cost.Horizon).OrderBy(job => job.Release)];

        // Once here, so that no rollout has to sort them from scratch.
        Rule.Rank(known.AsSpan(0, known.Count(job => job.Release <= First)), First);
        RolloutCost = new(leading.Criterion, parameters.Cost);
        if (leading.Criterion == Criterion.MaxLateness)
        {
            RolloutCost = RolloutCost with { Unavoidable = UnavoidableLateness(), JobsAtOnce = Instance.JobsAtOnce };
        }

        RolloutCost = RolloutCost.WithRunningCosts(problem.Objective, leading, pattern.BatchLength, Instance.Floor.Changeovers);
        boards = new(Instance.Floor.Stock);
        foreach (var use in problem.BoardsInUse)
        {
            boards.Take(Instance.Floor.KindOf(use.Board), use.Count, Instance.Time(use.To));
        }
    }

    public NormalizedInstance Instance { get; }

    public RolloutBasePolicy Rule { get; }

    public ScenarioSampler Sampler { get; }

    public RolloutCost RolloutCost { get; }

    /// <summary>When the first oven that has any work is free.</summary>
    public float First { get; }

    /// <inheritdoc cref="Rollout.Work"/>
    public long Work => rollout.Work;

    /// <summary>Those of the jobs that are in the queue and not yet loaded.</summary>
    public NormalizedJob[] Waiting(IEnumerable<string>? ids) =>
        [.. (ids ?? []).Where(jobById.ContainsKey).Select(id => jobById[id]).Where(job => !isLoaded[job.Index])];

    /// <summary>The jobs that could go in at this time, in the rule's order.</summary>
    public NormalizedJob[] OnHand(float now)
    {
        var jobs = Array.FindAll(known, job => job.Release <= now && !isLoaded[job.Index]);
        Rule.Rank(jobs, now);
        return jobs;
    }

    /// <summary>By kind, the boards that no batch has or is down for.</summary>
    public float[] FreeBoards(float now)
    {
        rollout.Boards.CopyFrom(boards);
        return rollout.Boards.FreeAt(now);
    }

    /// <summary>Takes the batch's jobs out of every trial from now on, and its boards until it ends.</summary>
    public void Load(int oven, Batch batch)
    {
        var jobs = Waiting(batch.Jobs);
        SetLoaded(jobs, true);
        TakeBoards(boards, oven, jobs, Instance.Time(batch.End));
    }

    /// <summary>The choice for one oven that costs least over many scenarios.</summary>
    /// <param name="choices">In order of promise.</param>
    public Choice Best(OvenAvailability[] availabilities, int oven, List<Choice> choices, int rollouts, Func<double> spent)
    {
        OvenAvailability[] start = [.. availabilities];
        double Cost(Choice choice, ReadOnlySpan<NormalizedJob> jobs)
        {
            var freeAt = Math.Min(choice.Availability.Free, Math.Max(availabilities[oven].Free, Sampler.FirstArrival));
            start[oven] = choice.Batch is null ? choice.Availability with { Free = freeAt } : choice.Availability;
            SetLoaded(choice.Jobs, true);
            rollout.Boards.CopyFrom(boards);
            TakeBoards(rollout.Boards, oven, choice.Jobs, choice.Availability.Free);
            var partial = rollout.Run(start, jobs, isLoaded, RolloutCost);
            SetLoaded(choice.Jobs, false);
            foreach (var job in choice.Jobs)
            {
                RolloutCost.Add(ref partial, job, choice.Availability.Free);
            }

            if (choice.Batch is not null)
            {
                RolloutCost.AddBatch(ref partial, choice.Longest, availabilities[oven].Family, choice.Jobs[0].Family);
            }

            return choice.Bias.Apply(RolloutCost.Total(partial));
        }

        void PlayOneScenario(List<int> places, double[] costs)
        {
            var jobs = Sampler.Draw(known, First, parameters.Cost.Horizon);
            foreach (var place in places)
            {
                costs[place] = Cost(choices[place], jobs);
            }
        }

        return choices[SuccessiveHalving.Run(choices.Count, rollouts, parameters.Selection.StandardErrors, PlayOneScenario, spent)];
    }

    /// <summary>
    /// From the recent past as it really came. Scenarios without end would give more, and so excuse lateness that a plant whose
    /// arrivals pause never reaches.
    /// </summary>
    private float UnavoidableLateness()
    {
        var latenesses = new List<float>();
        var empty = Array.ConvertAll(Instance.Ovens, _ => new OvenAvailability(0, FamilyNumbers.Unknown));
        rollout.Run(empty, Sampler.Replay(), [], RolloutCost, latenesses);
        return latenesses.Count > 0 ? parameters.Cost.UnavoidableShare * latenesses.Max() : 0;
    }

    private void TakeBoards(HeldBoards held, int oven, NormalizedJob[] jobs, float until)
    {
        foreach (ref readonly var job in jobs.AsSpan())
        {
            held.Take(Instance.Ovens[oven].BoardKindOf(job), job.Size, until);
        }
    }

    private void SetLoaded(NormalizedJob[] jobs, bool loaded)
    {
        foreach (var job in jobs)
        {
            isLoaded[job.Index] = loaded;
        }
    }
}
