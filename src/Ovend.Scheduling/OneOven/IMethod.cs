namespace Ovend.Scheduling.OneOven;

/// <summary>One way to lower the maximum lateness or raise its bound. It works in turns, between which others have theirs.</summary>
internal interface IMethod
{
    /// <summary>Returns whether it gained anything.</summary>
    bool TakeTurn();
}
