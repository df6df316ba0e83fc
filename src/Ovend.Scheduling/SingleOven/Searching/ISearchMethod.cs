namespace Ovend.Scheduling.SingleOven.Searching;

/// <summary>One way to lower the maximum lateness or raise its bound. It works in turns, between which others have theirs.</summary>
internal interface ISearchMethod
{
    /// <summary>Returns whether it gained anything.</summary>
    bool TakeTurn();
}
