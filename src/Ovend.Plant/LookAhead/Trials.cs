using Ovend.Scheduling.Model;

namespace Ovend.Plant.LookAhead;

/// <summary>One thing that an oven could do next.</summary>
/// <param name="Batch">Null to leave the oven empty until something arrives, or at most until the time of <paramref name="Tip"/>.</param>
/// <param name="Tip">The oven as it leaves it.</param>
internal sealed record Choice(Batch? Batch, Lot[] Lots, Tip Tip, Leaning Leaning);

/// <summary>The waiting jobs and the futures before them, for trying out what an oven could do next.</summary>
internal sealed class Trials
{
    /// <summary>How far ahead arrivals are imagined, in batch lengths.</summary>
    private const float Horizon = 3;

    /// <summary>The search does better than the rule, so only this share of the rule's worst lateness is taken as sure to come.</summary>
    private const float SureShare = 0.7f;

    private readonly Playout playout;
    private readonly Dictionary<string, Lot> lotById;
    private readonly Lot[] known;
    private readonly bool[] isLoaded;

    /// <param name="problem">Some oven can take one of its jobs.</param>
    public Trials(Problem problem, ArrivalPattern pattern, int seed)
    {
        Sketch = new(problem, pattern.BatchLength, [.. pattern.Deliveries.SelectMany(delivery => delivery.Jobs)]);
        Rule = new(Sketch, Temper.For(problem.Objective));
        Futures = new(pattern, Sketch, new(seed));
        First = Sketch.Time(problem.Ovens.Where(oven => problem.Jobs.Any(oven.CanTake)).Min(oven => oven.AvailableFrom));
        playout = new(Sketch, Rule);
        isLoaded = new bool[problem.Jobs.Count];
        lotById = problem.Jobs.Index()
            .Where(job => problem.Ovens.Any(oven => oven.CanTake(job.Item)))
            .ToDictionary(job => job.Item.Id, job => Sketch.LotOf(job.Item, job.Index));
        known = [.. lotById.Values.Where(lot => lot.Release < First + Horizon).OrderBy(lot => lot.Release)];

        // Once here, so that no playout has to sort them from scratch.
        Rule.Rank(known.AsSpan(0, known.Count(lot => lot.Release <= First)), First);
        Stakes = new(problem.Objective);
        Stakes = problem.Objective == Objective.MaxLateness ? new(problem.Objective, BadLateness(), Sketch.JobsAtOnce) : Stakes;
    }

    public Sketch Sketch { get; }

    public WorthRule Rule { get; }

    public Futures Futures { get; }

    public Stakes Stakes { get; }

    /// <summary>When the first oven that has any work is free.</summary>
    public float First { get; }

    /// <inheritdoc cref="Playout.Work"/>
    public long Work => playout.Work;

    /// <summary>Those of the jobs that are in the queue and not yet loaded.</summary>
    public Lot[] Waiting(IEnumerable<string>? ids) =>
        [.. (ids ?? []).Where(lotById.ContainsKey).Select(id => lotById[id]).Where(lot => !isLoaded[lot.Index])];

    /// <summary>The lots that could go in at this time, in the rule's order.</summary>
    public Lot[] OnHand(float now)
    {
        var lots = Array.FindAll(known, lot => lot.Release <= now && !isLoaded[lot.Index]);
        Rule.Rank(lots, now);
        return lots;
    }

    /// <summary>Takes the jobs out of every trial from now on.</summary>
    public void Load(IEnumerable<string> ids) => Mark(Waiting(ids), true);

    /// <summary>The choice for one oven that costs least over many futures.</summary>
    /// <param name="choices">In order of promise.</param>
    public Choice Winner(Tip[] tips, int oven, List<Choice> choices, int playouts, Func<double> spent)
    {
        Tip[] start = [.. tips];
        double Cost(Choice choice, ReadOnlySpan<Lot> lots)
        {
            var wakes = Math.Min(choice.Tip.Free, Math.Max(tips[oven].Free, Futures.FirstArrival));
            start[oven] = choice.Batch is null ? choice.Tip with { Free = wakes } : choice.Tip;
            Mark(choice.Lots, true);
            var tally = playout.Run(start, lots, isLoaded, Stakes);
            Mark(choice.Lots, false);
            foreach (var lot in choice.Lots)
            {
                Stakes.Add(ref tally, lot, choice.Tip.Free);
            }

            return choice.Leaning.Apply(Stakes.Total(tally));
        }

        void PlayOneFuture(List<int> places, double[] costs)
        {
            var lots = Futures.Draw(known, First, Horizon);
            foreach (var place in places)
            {
                costs[place] = Cost(choices[place], lots);
            }
        }

        return choices[Race.Run(choices.Count, playouts, PlayOneFuture, spent)];
    }

    /// <summary>
    /// From the recent past as it really came. Futures without end would give more, and so excuse lateness that a plant whose
    /// arrivals pause never reaches.
    /// </summary>
    private float BadLateness()
    {
        var latenesses = new List<float>();
        playout.Run(new Tip[Sketch.Ovens.Length], Futures.Replay(), [], Stakes, latenesses);
        return latenesses.Count > 0 ? SureShare * latenesses.Max() : 0;
    }

    private void Mark(Lot[] lots, bool loaded)
    {
        foreach (var lot in lots)
        {
            isLoaded[lot.Index] = loaded;
        }
    }
}
