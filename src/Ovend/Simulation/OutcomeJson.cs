using Ovend.Formats.Plans;
using Ovend.Formats.Problems;
using Ovend.Formats.Writing;

namespace Ovend.Simulation;

/// <summary>What ran, in the form of a plan, with the table's figures beside it.</summary>
internal static class OutcomeJson
{
    public static string Of(NamedProblem source, Outcome outcome, TimeSpan elapsed) => JsonOutput.Object(json =>
    {
        var measures = outcome.Measures;
        json.WriteString("policy", outcome.Policy.Name);
        json.WriteStartObject("measures");
        json.WriteNumberOrNull("worstLateness", measures.WorstLateness is { } worst ? source.InUserUnit(worst) : null);
        json.WriteNumber("totalTardiness", source.InUserUnit(measures.TotalTardiness));
        json.WriteNumberOrNull("onTimeShare", measures.OnTimeShare is { } share ? (decimal)Math.Round(share, 4) : null);
        json.WriteNumber("meanWait", source.InUserUnit(decimal.Round(measures.MeanWait, 3)));
        json.WriteNumber("fill", Math.Round(measures.Fill, 4));
        json.WriteNumber("restagings", outcome.Restagings);
        json.WriteNumber("additions", outcome.Additions);
        json.WriteEndObject();
        PlanJson.WriteFields(json, source, outcome.Ran, elapsed);
    });
}
