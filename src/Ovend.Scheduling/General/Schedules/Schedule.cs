using System.Runtime.CompilerServices;
using Ovend.Scheduling.Costs;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Search;

namespace Ovend.Scheduling.General.Schedules;

/// <summary>
/// The plan that one thread is working on. A <see cref="ScheduleChange"/> is first priced by <see cref="DeltaEvaluator"/>, then staged
/// on spare sequences, where its true score is known, and only then committed. So nothing is ever undone.
/// </summary>
internal sealed class Schedule
{
    /// <summary>A guess at a price can be too high, so one change in this many is timed whatever it says.</summary>
    private const int GuessesPerCheck = 16;

    private readonly OvenSequence[] spares;
    private readonly bool[] staged;
    private readonly IdleTimeInsertion? idleTime;
    private readonly DeltaEvaluator evaluator;
    private readonly IdleTimeDeltaEvaluator idleTimeEvaluator;
    private readonly BoardDecoder? decoder;
    private readonly int[] unchanged;
    private long guesses;

    public Schedule(Cost cost, AnnealingParameters parameters)
    {
        (Cost, Parameters) = (cost, parameters);
        Surrogate = new(cost, parameters);
        Change = new(cost.Instance);
        Sequences = Array.ConvertAll(cost.Instance.Ovens, oven => new OvenSequence(oven));
        spares = Array.ConvertAll(cost.Instance.Ovens, oven => new OvenSequence(oven));
        staged = new bool[Sequences.Length];
        Touched = new bool[Sequences.Length];
        BatchOf = new BatchState[cost.Instance.Jobs.Length];
        (decoder, unchanged) = (cost.Instance.HasBoards ? new(cost.Instance) : null, new int[Sequences.Length]);
        idleTime = cost.RewardsWaiting ? new(cost) : null;
        (evaluator, idleTimeEvaluator) = (new(this), new(this));
    }

    public Cost Cost { get; }

    public AnnealingParameters Parameters { get; }

    public SurrogateObjective Surrogate { get; }

    public ScheduleChange Change { get; }

    public OvenSequence[] Sequences { get; }

    /// <summary>By job.</summary>
    public BatchState[] BatchOf { get; }

    /// <summary>By oven: set when its sequence changes, for the owner to clear.</summary>
    public bool[] Touched { get; }

    /// <summary>The effort so far, in batches looked at. It stands in for time where a search must be reproducible.</summary>
    public long Work { get; set; }

    /// <summary>Whether a sequence, in the right order for boards, can be given its best times.</summary>
    public bool TimesCanBeBest => idleTime is null || IdleTimeInsertion.IsExactFor(Cost.Instance);

    /// <summary>False once any sequence may have been given times that are not its best.</summary>
    public bool TimesAreBest => idleTime is not { HasGuessed: true };

    public void Set(Layout layout)
    {
        foreach (var sequence in Sequences)
        {
            foreach (var batch in sequence.Batches)
            {
                Change.Recycle(batch);
            }

            sequence.Cut(0);
            foreach (var jobs in layout.Batches(sequence.Oven.Index))
            {
                var batch = Change.Take().With(jobs);
                (batch.Oven, batch.Position) = (sequence.Oven.Index, sequence.Count);
                sequence.Append(batch);
                Claim(batch);
            }
        }

        Array.Fill(Touched, true);
        TimeAll(layout);
    }

    /// <summary>Call after aiming the surrogate anew.</summary>
    public void Reprice() => TimeAll(order: null);

    /// <summary>Times one oven, blind to boards.</summary>
    /// <param name="from">The first position that has changed.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Time(OvenSequence sequence, int from = 0)
    {
        sequence.Time(Surrogate, idleTime, idleTime is null ? from : 0);
        Work += idleTime is null ? 2 + (2 * (sequence.Count - from)) + (from >> 2) : 4 * (sequence.Count + 1);
    }

    /// <summary>The oven's sequence as it would be after <see cref="Commit"/>. Not to be changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public OvenSequence View(int oven) => (staged[oven] ? spares : Sequences)[oven];

    /// <summary>The oven's staged sequence, to be changed at will. Of its batches, only drafts may be.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public OvenSequence Staged(int oven)
    {
        if (!staged[oven])
        {
            staged[oven] = true;
            spares[oven].Copy(Sequences[oven], Sequences[oven].Count);
        }

        return spares[oven];
    }

    public void Unstage() => Array.Clear(staged);

    /// <summary>Times the staged sequences afresh, and returns what they add to the surrogate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Retime()
    {
        double rise = 0;
        for (var oven = 0; oven < Sequences.Length; oven++)
        {
            if (staged[oven])
            {
                Time(spares[oven], CommonHead(oven));
                rise += spares[oven].SurrogateCost - Sequences[oven].SurrogateCost;
            }
        }

        return decoder is null ? rise : ShareBoards(decoder);
    }

    /// <summary>
    /// Whether the change adds at most <paramref name="allowance"/> to the surrogate. If so it is staged, and <see cref="Commit"/> may
    /// follow.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryStage(double allowance) => idleTime is null && decoder is null
        ? evaluator.Rise(allowance) <= allowance && Stage() < double.PositiveInfinity
        : (++guesses % GuessesPerCheck == 0 || Guess(allowance) <= allowance) && Stage() <= allowance;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Guess(double allowance) => idleTime is null ? evaluator.Rise(allowance)
        : Surrogate.CountsTurns ? double.NegativeInfinity
        : idleTimeEvaluator.Rise();

    private void TimeAll(Layout? order)
    {
        foreach (var sequence in Sequences)
        {
            Time(sequence);
        }

        if (decoder is not null)
        {
            Array.Clear(unchanged);
            TimeTogether(decoder, Sequences, long.MinValue, order);
        }
    }

    /// <summary>How many batches at the head of the oven's staged sequence are those of the present one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CommonHead(int oven)
    {
        var (staging, present, same) = (spares[oven], Sequences[oven], 0);
        while (same < staging.Count && same < present.Count && staging[same] == present[same])
        {
            same++;
        }

        return same;
    }

    /// <summary>Stages every oven, and times them together from the first change on. Returns what that adds to the surrogate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ShareBoards(BoardDecoder decoder)
    {
        var firstTurn = long.MaxValue;
        for (var oven = 0; oven < Sequences.Length; oven++)
        {
            unchanged[oven] = !staged[oven] ? Sequences[oven].Count : idleTime is null ? CommonHead(oven) : 0;
            firstTurn = staged[oven] ? Math.Min(firstTurn, BoardDecoder.FirstTurnAt(Sequences[oven], unchanged[oven])) : firstTurn;
            Work += Staged(oven).Count >> 2;
        }

        TimeTogether(decoder, spares, firstTurn, order: null);
        double rise = 0;
        for (var oven = 0; oven < Sequences.Length; oven++)
        {
            rise += spares[oven].SurrogateCost - Sequences[oven].SurrogateCost;
        }

        return rise;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TimeTogether(BoardDecoder decoder, OvenSequence[] sequences, long firstTurn, Layout? order)
    {
        Work += (12 + (sequences.Length >> 1)) * decoder.Time(sequences, unchanged, firstTurn, order);
        foreach (var sequence in sequences)
        {
            sequence.Price(Surrogate, decoder.FirstTimed[sequence.Oven.Index], mayWait: idleTime is not null);
        }
    }

    /// <summary>Builds and times the changed sequences beside the present ones, and returns what they add to the surrogate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Stage()
    {
        Unstage();
        var edits = Change.Edits;
        double rise = 0;
        for (var index = 0; index < edits.Length;)
        {
            var oven = edits[index].Oven;
            var (sequence, spare) = (Sequences[oven], spares[oven]);
            var (first, position) = (edits[index].Position, edits[index].Position);
            spare.Copy(sequence, first);
            for (; index < edits.Length && edits[index].Oven == oven; index++)
            {
                ref readonly var edit = ref edits[index];
                spare.Append(sequence.Batches[position..edit.Position]);
                position = edit.Position + (edit.Removes ? 1 : 0);
                if (edit.Batch is { } batch)
                {
                    spare.Append(batch);
                }
            }

            spare.Append(sequence.Batches[position..]);
            Time(spare, first);
            staged[oven] = true;
            rise += spare.SurrogateCost - sequence.SurrogateCost;
        }

        return decoder is null ? rise : ShareBoards(decoder);
    }

    /// <summary>The score, but for changes, that committing would give.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Score StagedScore()
    {
        var score = Cost.Nothing;
        for (var oven = 0; oven < Sequences.Length; oven++)
        {
            score = Cost.Add(score, View(oven).Score(Cost));
            Work += staged[oven] ? 2 * spares[oven].Count : 1;
        }

        return score;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Commit()
    {
        const int Leaving = -2;
        for (var oven = 0; oven < Sequences.Length; oven++)
        {
            foreach (var batch in staged[oven] ? Sequences[oven].Batches : [])
            {
                batch.Oven = Leaving;
            }
        }

        for (var oven = 0; oven < Sequences.Length; oven++)
        {
            if (staged[oven])
            {
                var sequence = spares[oven];
                (Sequences[oven], spares[oven], Touched[oven]) = (sequence, Sequences[oven], true);
                for (var position = 0; position < sequence.Count; position++)
                {
                    var batch = sequence[position];
                    if (batch.Oven != Leaving)
                    {
                        Claim(batch);
                    }

                    (batch.Oven, batch.Position) = (oven, position);
                }
            }
        }

        for (var oven = 0; oven < Sequences.Length; oven++)
        {
            foreach (var batch in staged[oven] ? spares[oven].Batches : [])
            {
                if (batch.Oven == Leaving)
                {
                    Change.Recycle(batch);
                }
            }
        }

        Unstage();
        Change.Applied();
    }

    public Score Score()
    {
        var score = Cost.Nothing;
        foreach (var sequence in Sequences)
        {
            score = Cost.Add(score, sequence.Score(Cost) with { Changes = Cost.Previous is { } previous ? sequence.Changes(previous) : 0 });
        }

        return score;
    }

    public Candidate Snapshot()
    {
        var layout = new Layout(Sequences.Length);
        foreach (var sequence in Sequences)
        {
            layout.Copy(sequence);
        }

        return new(layout, Score());
    }

    /// <summary>Makes the layout the present one, and scores it.</summary>
    public Candidate Judge(Layout layout)
    {
        Set(layout);
        return new(layout, Score());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Claim(BatchState batch)
    {
        foreach (var job in batch.Jobs)
        {
            BatchOf[job] = batch;
        }
    }
}
