namespace Ovend.Control.Records;

internal enum BurnPhase
{
    /// <summary>Commanded or loading. The burn may begin without ovend hearing of it.</summary>
    Waiting,
    Running,

    /// <summary>Down, interrupted or ended. Only a <c>running</c> starts the count again.</summary>
    Stopped,
}

/// <summary>The count of a batch's burn time.</summary>
/// <param name="Since">When it began to run, or else the last sign that it did not.</param>
/// <param name="CountedMs">The time before that.</param>
/// <param name="AssumedMs">The part of the count that rests on a <c>running</c> that may have been missed.</param>
internal readonly record struct Burn(BurnPhase Phase, long Since, long CountedMs = 0, long AssumedMs = 0)
{
    public bool HasBegun => Phase == BurnPhase.Running || CountedMs > 0;

    public long Ms(long at) => CountedMs + (Phase == BurnPhase.Running ? Math.Max(0, at - Since) : 0);

    public Burn Run(long at, bool mayBeLate) => Phase switch
    {
        BurnPhase.Running => this,
        BurnPhase.Waiting when mayBeLate => this with { Phase = BurnPhase.Running, AssumedMs = AssumedMs + Math.Max(0, at - Since) },
        _ => this with { Phase = BurnPhase.Running, Since = Math.Max(at, Since) },
    };

    public Burn Stop(long at, BurnPhase phase) => this with { Phase = phase, Since = Math.Max(at, Since), CountedMs = Ms(at) };
}
