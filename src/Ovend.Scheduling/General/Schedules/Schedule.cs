using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ovend.Scheduling.Costs;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Search;

namespace Ovend.Scheduling.General.Schedules;

/// <summary>
/// The plan that one thread is working on. A <see cref="ScheduleChange"/> is priced by <see cref="DeltaEvaluator"/> before it is
/// committed. Where that price is only a guess, or the true score matters, it is first staged on spare sequences.
/// </summary>
internal sealed class Schedule
{
    /// <summary>A guess at a price can be too high, so one change in this many is timed whatever it says.</summary>
    private const int GuessesPerCheck = 16;

    /// <summary>The oven of a batch that a commit takes out, and may put back elsewhere.</summary>
    private const int Leaving = -2;

    private readonly OvenSequence[] spares;
    private readonly bool[] staged;
    private readonly List<int> stagedOvens = [];
    private readonly List<BatchState> leaving = [];
    private readonly IdleTimeInsertion? idleTime;
    private readonly IdleTimeDeltaEvaluator idleTimeEvaluator;
    private readonly BoardDecoder? decoder;
    private readonly int[] unchanged;
    private readonly Membership membership;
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
        membership = new(cost.Instance);
        (decoder, unchanged) = (cost.Instance.HasBoards ? new(cost.Instance) : null, new int[Sequences.Length]);
        idleTime = cost.RewardsWaiting ? new(cost) : null;
        (Evaluator, idleTimeEvaluator) = (new(this), new(this));
    }

    public Cost Cost { get; }

    public AnnealingParameters Parameters { get; }

    public SurrogateObjective Surrogate { get; }

    public ScheduleChange Change { get; }

    public DeltaEvaluator Evaluator { get; }

    public OvenSequence[] Sequences { get; }

    /// <summary>By job.</summary>
    public Member[] Members => membership.Members;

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

            sequence.Clear();
            foreach (var jobs in layout.Batches(sequence.Oven.Index))
            {
                var batch = Change.Take().With(jobs);
                (batch.Oven, batch.Position) = (sequence.Oven.Index, sequence.Count);
                sequence.Append(batch);
                membership.Enter(batch);
            }
        }

        Array.Fill(Touched, true);
        TimeAll(layout);
    }

    /// <summary>Aims the surrogate anew, and reprices the plan.</summary>
    public void Aim(Aim aim)
    {
        Surrogate.Aim(aim);
        Reprice();
    }

    public void Reprice()
    {
        Array.ForEach(Sequences, sequence => sequence.ForgetPrices());
        TimeAll(order: null);
    }

    /// <summary>Times one oven, blind to boards.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Time(OvenSequence sequence) => Work += sequence.Time(Surrogate, idleTime);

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
            stagedOvens.Add(oven);
            spares[oven].Copy(Sequences[oven]);
            Work += 2 + (spares[oven].Count >> 2);
        }

        return spares[oven];
    }

    /// <summary>Drops the change, and whatever is staged.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Discard()
    {
        foreach (var oven in CollectionsMarshal.AsSpan(stagedOvens))
        {
            staged[oven] = false;
        }

        stagedOvens.Clear();
        Change.Clear();
    }

    /// <summary>What the staged sequences, which have been timed one by one, add to the surrogate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double StagedRise()
    {
        if (decoder is not null)
        {
            ShareBoards(decoder);
        }

        double rise = 0;
        foreach (var oven in CollectionsMarshal.AsSpan(stagedOvens))
        {
            rise += spares[oven].SurrogateCost - Sequences[oven].SurrogateCost
                + (Surrogate.OfChanges(spares[oven]) - Surrogate.OfChanges(Sequences[oven]));
            Work += Surrogate.CountsTurns ? 2 * spares[oven].Count : 0;
        }

        return rise;
    }

    /// <summary>Whether the change adds at most the allowance to the surrogate. If so, <see cref="Commit"/> may follow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Allows(double allowance) => idleTime is null && decoder is null && !Surrogate.CountsTurns
        ? Evaluator.Rise(allowance) <= allowance
        : (++guesses % GuessesPerCheck == 0 || MayAllow(allowance)) && Stage() <= allowance;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool MayAllow(double allowance)
    {
        // At best it undoes every change to the previous plan in its ovens.
        var last = -1;
        foreach (ref readonly var edit in Surrogate.CountsTurns ? Change.Edits : [])
        {
            (allowance, last) = (allowance + (edit.Oven == last ? 0 : Surrogate.OfChanges(Sequences[edit.Oven])), edit.Oven);
        }

        return idleTime is null ? Evaluator.Rise(allowance) <= allowance : Surrogate.CountsTurns || idleTimeEvaluator.Rise() <= allowance;
    }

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

    /// <summary>Stages every oven, and times them together from the first change on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ShareBoards(BoardDecoder decoder)
    {
        var firstTurn = long.MaxValue;
        for (var oven = 0; oven < Sequences.Length; oven++)
        {
            var isChanged = staged[oven];
            unchanged[oven] = Staged(oven) is var spare && isChanged && idleTime is not null ? 0 : spare.Kept;
            firstTurn = isChanged ? Math.Min(firstTurn, BoardDecoder.FirstTurnAt(Sequences[oven], unchanged[oven])) : firstTurn;
        }

        TimeTogether(decoder, spares, firstTurn, order: null);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TimeTogether(BoardDecoder decoder, OvenSequence[] sequences, long firstTurn, Layout? order)
    {
        Work += (12 + (sequences.Length >> 1)) * decoder.Time(sequences, unchanged, firstTurn, order);
        foreach (var sequence in sequences)
        {
            sequence.Price(Surrogate, decoder.FirstTimed[sequence.Oven.Index], sequence.Count, mayWait: idleTime is not null);
        }
    }

    /// <summary>Makes the change on spare sequences, and returns what it adds to the surrogate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Stage()
    {
        for (var edits = Change.Edits; !edits.IsEmpty;)
        {
            var (spare, count) = (Staged(edits[0].Oven), ScheduleChange.CountOfFirstOven(edits));
            spare.Apply(edits[..count]);
            Time(spare);
            edits = edits[count..];
        }

        return StagedRise();
    }

    /// <summary>The score, but for changes, that committing would give.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Score StagedScore()
    {
        if (stagedOvens.Count == 0 && !Change.Edits.IsEmpty)
        {
            Stage();
        }

        var score = Cost.Nothing;
        for (var oven = 0; oven < Sequences.Length; oven++)
        {
            score = Cost.Add(score, View(oven).Score(Cost));
            Work += staged[oven] ? 2 * spares[oven].Count : 1;
        }

        return score;
    }

    /// <summary>Adopts what is staged, or else makes the change in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Commit()
    {
        leaving.Clear();
        if (stagedOvens.Count == 0)
        {
            CommitInPlace();
        }
        else
        {
            CommitStaged();
        }

        foreach (var batch in CollectionsMarshal.AsSpan(leaving))
        {
            if (batch.Oven == Leaving)
            {
                Change.Recycle(batch);
            }
        }

        Change.Applied();
        Discard();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CommitInPlace()
    {
        foreach (ref readonly var edit in Change.Edits)
        {
            if (edit.Removes)
            {
                Leave(Sequences[edit.Oven][edit.Position]);
            }
        }

        for (var edits = Change.Edits; !edits.IsEmpty;)
        {
            var (sequence, count) = (Sequences[edits[0].Oven], ScheduleChange.CountOfFirstOven(edits));
            var before = sequence.Count;
            sequence.Apply(edits[..count]);
            Time(sequence);
            var moved = sequence.Count == before ? Math.Min(before, edits[count - 1].Position + 1) : sequence.Count;
            Settle(sequence, edits[0].Position, moved);
            edits = edits[count..];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CommitStaged()
    {
        foreach (var oven in CollectionsMarshal.AsSpan(stagedOvens))
        {
            foreach (var batch in Sequences[oven].Batches[spares[oven].Kept..])
            {
                Leave(batch);
            }
        }

        foreach (var oven in CollectionsMarshal.AsSpan(stagedOvens))
        {
            (Sequences[oven], spares[oven]) = (spares[oven], Sequences[oven]);
            Settle(Sequences[oven], Sequences[oven].Kept, Sequences[oven].Count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Leave(BatchState batch)
    {
        batch.Oven = Leaving;
        leaving.Add(batch);
    }

    /// <summary>Tells the batches at these positions where they stand.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Settle(OvenSequence sequence, int from, int until)
    {
        var oven = sequence.Oven.Index;
        Touched[oven] = true;
        for (var position = from; position < until; position++)
        {
            var batch = sequence[position];
            if (batch.Oven == BatchState.Nowhere)
            {
                membership.Enter(batch);
            }

            (batch.Oven, batch.Position) = (oven, position);
        }

        Work += 4 + ((until - from) >> 2);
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
}
