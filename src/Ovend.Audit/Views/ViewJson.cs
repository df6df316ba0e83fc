using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Ovend.Audit.Views;

/// <summary>The answers as JSON, the same from a command and from the API.</summary>
[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(StatusView))]
[JsonSerializable(typeof(List<OvenTemperature>))]
[JsonSerializable(typeof(Paged<JobView>))]
[JsonSerializable(typeof(TimelineView))]
[JsonSerializable(typeof(HistoryPage))]
[JsonSerializable(typeof(PlanView))]
[JsonSerializable(typeof(PlanDiff))]
[JsonSerializable(typeof(Explanation))]
[JsonSerializable(typeof(CertificateView))]
[JsonSerializable(typeof(CostOfPin))]
[JsonSerializable(typeof(WhatIfView))]
[JsonSerializable(typeof(ReportView))]
[JsonSerializable(typeof(ReplayResult))]
[JsonSerializable(typeof(ArchiveResult))]
internal sealed partial class ViewJson : JsonSerializerContext
{
    /// <summary>For a terminal or a file: letters of every script stay readable.</summary>
    public static ViewJson Plain { get; } = new(new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    });
}
