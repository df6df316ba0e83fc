using Ovend.Control.Messages;

namespace Ovend.Simulation;

/// <summary>Follows the <c>next</c> topics as an operator would, and counts how often a staged batch had to be touched.</summary>
internal sealed class RestagingCounter
{
    private readonly Dictionary<string, IReadOnlyList<string>> staged = [];

    /// <summary>How often a job was taken out of a staged batch.</summary>
    public int Restagings { get; private set; }

    /// <summary>How often a staged batch kept all its jobs and got more.</summary>
    public int Additions { get; private set; }

    public void Announced(NextBatch next)
    {
        if (staged.GetValueOrDefault(next.Oven) is { Count: > 0 } before)
        {
            var keepsAll = !before.Except(next.Jobs).Any();
            Restagings += keepsAll ? 0 : 1;
            Additions += keepsAll && next.Jobs.Count > before.Count ? 1 : 0;
        }

        staged[next.Oven] = next.Jobs;
    }

    public void Commanded(string oven, IReadOnlyList<string> jobs)
    {
        Announced(new(oven, jobs, null));
        staged.Remove(oven);
    }
}
