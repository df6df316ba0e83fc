using Ovend.Checking;
using Ovend.Control.Messages;
using Ovend.Control.Plans;
using Ovend.Planning;

namespace Ovend.Faults;

internal enum SearchFault
{
    None,
    Throws,
    Hangs,
    BreaksARule,
}

/// <summary>The real search, bounded by iterations, with its answer put off in simulated time.</summary>
internal sealed class SimulatedSearch(Timeline time, Action<PlantEvent> answer)
{
    private PlanRequest? running;

    public SearchFault Fault { get; set; }

    public void Start(PlanRequest request)
    {
        running = FaultOf(request) == SearchFault.Hangs ? null : request;
        time.After(request.Method == PlanMethod.Search ? time.Between(1, Timeline.Second) : 1, () => Answer(request));
    }

    public void Finish()
    {
        var request = running;
        time.After(time.Between(1, 20), () => Answer(request));
    }

    public void Abandon() => running = null;

    private SearchFault FaultOf(PlanRequest request) => request.Method == PlanMethod.Search ? Fault : SearchFault.None;

    private void Answer(PlanRequest? request)
    {
        if (request is not null && request == running)
        {
            running = null;
            answer(FaultOf(request) == SearchFault.Throws ? new SearchFailed(request, "it threw") : Search(request));
        }
    }

    private PlantEvent Search(PlanRequest request)
    {
        var found = Planner.Plan(request, new() { Iterations = 0 }, CancellationToken.None);
        if (FaultOf(request) != SearchFault.BreaksARule || found.Plan.Batches is not [var first, ..] batches)
        {
            return new PlanFound(found);
        }

        try
        {
            return new PlanFound(new(request, found.Plan with { Batches = [first, .. batches] }));
        }
        catch (InvalidPlanException fault)
        {
            return new SearchFailed(request, fault.Message);
        }
    }
}
