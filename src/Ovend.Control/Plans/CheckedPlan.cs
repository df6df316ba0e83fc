using Ovend.Checking;
using Ovend.Model;

namespace Ovend.Control.Plans;

/// <summary>A plan that the checker has passed. No other kind can be adopted, stored or published.</summary>
internal sealed class CheckedPlan
{
    /// <exception cref="InvalidPlanException">It breaks a rule of the request's problem.</exception>
    public CheckedPlan(PlanRequest request, Plan plan)
    {
        PlanChecker.Check(request.Problem, plan);
        (Request, Plan) = (request, plan);
    }

    public PlanRequest Request { get; }

    public Plan Plan { get; }

    public TimeSpan Elapsed { get; init; }

    /// <summary>What an auditor should know about the choice, if anything.</summary>
    public string? Note { get; init; }
}
