using System.ComponentModel;
using System.Xml.Linq;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Ovend.Audit.Certificates;
using Ovend.Audit.Views;
using Ovend.Formats.Errors;

namespace Ovend.Web;

/// <summary>The routes for a lot's certificate and a batch's curve.</summary>
internal sealed class CertificateApi(AuditReader reader)
{
    /// <summary>That of the page's panel.</summary>
    private const int CurveWidth = 460;

    public void Map(RouteGroupBuilder api)
    {
        api.MapGet("certificate", OfLot).Produces<CertificateView>(StatusCodes.Status200OK, "application/json", "text/html")
            .WithSummary("A lot's certificate. See its 'state'. The status is 409 if its records were altered.");
        api.MapGet("curve", Curve).Produces<string>(StatusCodes.Status200OK, "image/svg+xml").Produces(StatusCodes.Status204NoContent)
            .WithSummary("A drawing of a batch's readings against its band; nothing if it has none.");
    }

    private async Task<IResult> OfLot(
        [Description("A lot, or a part of one.")] string id, [Description("json or html.")] string format = "json",
        CancellationToken stop = default)
    {
        if (format is not ("json" or "html"))
        {
            throw new InputException($"format: {InputException.Quote(format)} is neither json nor html");
        }

        var lot = await reader.SlowAsync(database => Certificate.Read(database, id, reader.Clock), stop);
        var status = lot.Altered is null ? StatusCodes.Status200OK : StatusCodes.Status409Conflict;
        return format == "json"
            ? Results.Json(lot, ViewJson.Default.CertificateView, statusCode: status)
            : Results.Text(CertificateHtml.Write(lot, reader.Zone), "text/html; charset=utf-8", statusCode: status);
    }

    private async Task<IResult> Curve(string batch, CancellationToken stop) =>
        await reader.SlowAsync(database => Curves.OfBatch(database, batch), stop) is { Readings.Count: > 0 } curve
            ? Results.Text(new CurveSvg(curve, reader.Zone, CurveWidth).Draw().ToString(SaveOptions.DisableFormatting), "image/svg+xml")
            : Results.NoContent();
}
