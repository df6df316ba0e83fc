using System.Text.Json;
using Ovend.Control.Messages;
using Ovend.Control.Plans;
using Ovend.Formats.Plans;
using Ovend.Formats.Problems;
using Ovend.Formats.Writing;
using Ovend.Model;
using Ovend.Model.Text;
using Ovend.Storage;

namespace Ovend.Mqtt.Messages;

/// <summary>The JSON of every message that the daemon publishes.</summary>
internal static class Payloads
{
    public static string Of(Receipt receipt) => JsonOutput.Object(json =>
    {
        json.WriteString("id", receipt.Id);
        json.WriteString("result", receipt.Verdict.Result.Name());
        json.WriteIfGiven("reason", receipt.Verdict.Reason);
        json.WriteIfGiven("requestId", receipt.RequestId);
        WriteIfAny(json, "ignored", receipt.Ignored);
        WriteIfAny(json, "changed", receipt.Changed);
        WriteIfAny(json, "parts", receipt.Parts);
        if (receipt.Verdict.Dropped.Count > 0)
        {
            WriteWindows(json, "dropped", receipt.Verdict.Dropped);
        }
    });

    /// <param name="eventId">The same on every delivery of this event, so that a subscriber can drop repeats.</param>
    public static string Of(JobEvent change, long eventId, Origin origin) => JsonOutput.Object(json =>
    {
        json.WriteString("id", change.Job.Id);
        json.WriteString("state", change.Job.State.Name());
        json.WriteIfGiven("previous", change.From?.Name());
        json.WriteString("cause", change.Cause);
        json.WriteIfGiven("batchId", change.Job.BatchId);
        json.WriteIfGiven("by", origin.By);
        json.WriteIfGiven("signedInAs", origin.SignedInAs);
        json.WriteIfGiven("reason", origin.Reason);
        json.WriteString("at", Display.Utc(origin.At));
        json.WriteNumber("eventId", eventId);
    });

    public static string Of(LoadCommand command) => JsonOutput.Object(json =>
    {
        json.WriteString("action", "load");
        json.WriteString("batchId", command.Batch.Id);
        json.WriteStrings("jobs", command.Batch.Jobs);
        json.WriteNumber("durationSeconds", command.Batch.BurnMs / 1000);
        json.WriteString("family", command.Batch.Family);
        WriteIfGiven(json, "temperature", command.Batch.Temperature);
        json.WriteNumber("planId", command.Batch.PlanId);
        json.WriteString("expiresAt", Display.Utc(command.ExpiresAt));
    });

    public static string Of(CancelCommand command) => JsonOutput.Object(json =>
    {
        json.WriteString("action", "cancel");
        json.WriteString("batchId", command.Batch.Id);
    });

    public static string Poll(long at) => JsonOutput.Object(json => json.WriteString("at", Display.Utc(at)));

    public static string Seal(long entry, string seal) => JsonOutput.Object(json =>
    {
        json.WriteNumber("entry", entry);
        json.WriteString("seal", seal);
    });

    public static string Of(NextBatch next) => JsonOutput.Object(json =>
    {
        json.WriteStrings("jobs", next.Jobs);
        json.WriteString("start", next.Start is { } start ? Display.Utc(start) : null);
        json.WriteIfGiven("family", next.Family);
        WriteIfGiven(json, "temperature", next.Temperature);
        WriteIfAny(json, "waitingFor", next.WaitingFor);
        json.WriteIfGiven("reason", next.Reason);
    });

    public static string Of(AdoptedPlan plan) => JsonOutput.Object(json =>
    {
        json.WriteNumber("planId", plan.Id);
        PlanJson.WriteFields(json, Named(plan), plan.Found.Plan, plan.Found.Elapsed);
    });

    public static string Of(ActiveAlarms active) => JsonOutput.Write(json => json.WriteObjects(null, active.Alarms, alarm =>
    {
        json.WriteString("code", alarm.Code);
        json.WriteString("subject", alarm.Subject);
        json.WriteString("message", alarm.Message);
        json.WriteString("since", Display.Utc(alarm.Since));
    }));

    public static NamedProblem Named(AdoptedPlan plan) =>
        new($"plan {plan.Id}", plan.Request.Problem, plan.Request.Frame, IsCalendar: true);

    public static void WriteWindows(Utf8JsonWriter json, string name, IEnumerable<Window> windows) =>
        json.WriteObjects(name, windows, window =>
        {
            json.WriteString("from", Display.Utc(window.From));
            json.WriteString("to", Display.Utc(window.To));
        });

    private static void WriteIfGiven(Utf8JsonWriter json, string name, decimal? value)
    {
        if (value is { } number)
        {
            json.WriteNumber(name, number);
        }
    }

    private static void WriteIfAny(Utf8JsonWriter json, string name, IReadOnlyList<string> values)
    {
        if (values.Count > 0)
        {
            json.WriteStrings(name, values);
        }
    }
}
