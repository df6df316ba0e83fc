using Ovend.Scheduling.Search;

namespace Ovend.Planning.Myopic;

/// <summary>Divides the limits of a search that begins now among steps that follow one another.</summary>
internal sealed class SearchShares(SearchOptions options)
{
    private readonly long started = options.TimeLimit?.Clock.GetTimestamp() ?? 0;

    public TimeSpan Elapsed => options.TimeLimit?.Clock.GetElapsedTime(started) ?? TimeSpan.Zero;

    /// <summary>For a step that ends when this share of the whole time has passed, and has this share of the iterations.</summary>
    public SearchOptions Until(double timeShare, double iterationShare) => options with
    {
        TimeLimit = options.TimeLimit is { } limit ? limit with { Length = (limit.Length * timeShare) - Elapsed } : null,
        Iterations = (long?)(options.Iterations * iterationShare),
    };
}
