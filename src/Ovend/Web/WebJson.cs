using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Ovend.Audit.Views;
using Ovend.Control.Messages;
using Ovend.Model.Text;

namespace Ovend.Web;

/// <param name="Name">The topic prefix, which tells one cell's daemon from another's.</param>
/// <param name="Build">Changes when the page's files may have.</param>
/// <param name="TakesRequests">Some token allows requests.</param>
/// <param name="MayRequest">The caller's does.</param>
/// <param name="SignedInAs">The name of the caller's token, if it has one.</param>
internal sealed record DaemonInfo(
    string Name, string Build, string TimeZone, int UtcOffsetMinutes, DateTime HistoryStart, bool TakesRequests, bool MayRequest,
    bool MayOverrule, string? SignedInAs);

/// <param name="Version">Differs from the last if there is something new to fetch.</param>
/// <param name="Now">By the daemon's clock.</param>
internal sealed record Heartbeat(long Version, DateTime Now, string? Trouble);

/// <summary>For the OpenAPI document alone. A body is read like an MQTT message, with all its spellings.</summary>
internal sealed record RequestBody(
    string Id, string? RequestId = null, string? By = null, string? Reason = null, IReadOnlyList<WindowView>? Windows = null,
    bool Add = false, IReadOnlyList<string>? Jobs = null, int? Count = null);

/// <inheritdoc cref="RequestBody"/>
internal sealed record StatusBody(
    string State, string? By = null, string? BatchId = null, IReadOnlyList<string>? Jobs = null, DateTime? Since = null,
    DateTime? At = null, DateTime? Until = null, decimal? CreditSeconds = null, string? Reason = null);

/// <param name="Dropped">The downtime that the request took away.</param>
internal sealed record ReceiptView(string? Id, string Result, string? Reason, string? RequestId, IReadOnlyList<WindowView> Dropped)
{
    public static Results<Ok<ReceiptView>, UnprocessableEntity<ReceiptView>> Answer(string? id, Verdict verdict, string? requestId = null)
    {
        var receipt = new ReceiptView(id, verdict.Result.Name(), verdict.Reason, requestId, [.. verdict.Dropped.Select(WindowView.Of)]);
        return verdict.Result is Control.Messages.Result.Rejected ? TypedResults.UnprocessableEntity(receipt) : TypedResults.Ok(receipt);
    }
}

internal sealed record ErrorView(string Error);

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(DaemonInfo))]
[JsonSerializable(typeof(Heartbeat))]
[JsonSerializable(typeof(ReceiptView))]
[JsonSerializable(typeof(ErrorView))]
internal sealed partial class WebJson : JsonSerializerContext;
