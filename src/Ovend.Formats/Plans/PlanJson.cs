using System.Text.Json;
using Ovend.Formats.Problems;
using Ovend.Formats.Writing;
using Ovend.Model;
using Ovend.Model.Text;

namespace Ovend.Formats.Plans;

/// <summary>A plan as JSON, the same from <c>solve</c> and on the <c>plan</c> topic.</summary>
internal static class PlanJson
{
    /// <param name="source">Gives the name, the objective and the units. Its jobs and ovens are not read.</param>
    public static void WriteFields(Utf8JsonWriter json, NamedProblem source, Plan plan, TimeSpan elapsed)
    {
        void WriteTime(string name, long ticks)
        {
            if (source.IsCalendar)
            {
                json.WriteString(name, Display.Utc(source.Frame.FromTicks(ticks)));
            }
            else
            {
                json.WriteNumber(name, source.InUserUnit(ticks));
            }
        }

        json.WriteString("name", source.Name);
        WriteObjective(json, source.Problem.Objective.Name());
        if (source.IsCalendar)
        {
            WriteTime("now", 0);
        }

        json.WriteNumber("value", source.ValueInUserUnit(plan.Value));
        json.WriteNumberOrNull("lowerBound", plan.LowerBound is { } bound ? source.ValueInUserUnit(bound) : null);
        json.WriteBoolean("optimal", plan.Optimal);
        json.WriteNumber("elapsedSeconds", Math.Round(elapsed.TotalSeconds, 4));
        json.WriteObjects("unschedulable", plan.Unschedulable, job =>
        {
            json.WriteString("id", job.Id);
            json.WriteString("reason", job.Reason);
        });
        json.WriteObjects("batches", plan.Batches, batch =>
        {
            json.WriteString("oven", batch.Oven);
            WriteTime("start", batch.Start);
            WriteTime("end", batch.End);
            json.WriteStrings("jobs", batch.Jobs);
        });
    }

    /// <summary>From its name, which keeps the weights in the user's units.</summary>
    private static void WriteObjective(Utf8JsonWriter json, string name)
    {
        if (Objective.Names.Contains(name))
        {
            json.WriteString("objective", name);
            return;
        }

        json.WriteStartObject("objective");
        foreach (var term in Objective.Named(name).Terms)
        {
            json.WriteNumber(term.Criterion.Name(), term.Weight);
        }

        json.WriteEndObject();
    }
}
