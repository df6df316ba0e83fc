using System.ComponentModel;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using Ovend.Audit.Queries;
using Ovend.Audit.Views;
using Ovend.Configuration;
using Ovend.Controllers;
using Ovend.Daemon;
using Ovend.Formats.Errors;
using Ovend.Formats.Values;
using Ovend.Mqtt.Messages;

namespace Ovend.Web;

/// <summary>The routes for the people who work at an oven.</summary>
internal sealed class OvenApi(Settings settings, MessageReader reader, EventLoop eventLoop, AuditReader audit, Authorization authorization)
{
    public void Map(RouteGroupBuilder api)
    {
        api.MapGet("ovens/{oven}", Work).WithSummary("What to load, what is inside and for how long, what to stage, and what came out.");
        api.MapGet("ovens/{oven}/choice", Choice).WithSummary("Whether lots may go into the oven together. Nothing is changed.");
        api.MapPost("ovens/{oven}/status", Report)
            .Accepts<StatusBody>("application/json")
            .WithSummary("A person's status for a manual oven. The answer is its receipt, sent after the commit.");
    }

    private Task<OvenWorkView> Work(string oven, CancellationToken stop) =>
        audit.QuickAsync(database => OvenWork.Read(database, audit.ScheduleAt(database, null), oven), stop);

    private Task<ChoiceView> Choice(string oven, [Description("Repeated for each lot.")] string[] lot, CancellationToken stop) =>
        audit.QuickAsync(database => OvenWork.Choose(new(database, reader.Plant()), oven, lot), stop);

    private async Task<Results<Ok<ReceiptView>, UnprocessableEntity<ReceiptView>>> Report(
        string oven, HttpRequest request, CancellationToken stop)
    {
        using var body = new MemoryStream();
        await request.Body.CopyToAsync(body, stop);
        var caller = authorization.Operator(request);
        var text = TextDecoder.Decode(body.ToArray());
        var status = string.IsNullOrWhiteSpace(text)
            ? throw new InputException("The body is empty. Send JSON like {\"state\": \"idle\", \"by\": \"shift 2\"}.")
            : StatusReader.ReadFromPerson(oven, text, settings.Times);
        var inbound = new Inbound([status], $"web:ovens/{oven}/status", text) { SignedInAs = caller.Name };
        return ReceiptView.Answer(oven, (await eventLoop.CommitAsync(inbound, stop))[0]);
    }
}
