using System.Text.Json;
using Ovend.Audit.Explaining;
using Ovend.Audit.Queries;
using Ovend.Audit.Views;
using Ovend.Cli.Options;
using Ovend.Configuration;
using Ovend.Formats.Errors;
using Ovend.Formats.Writing;

namespace Ovend.Cli.Audit;

/// <summary>What a pin would cost, for <c>ovend pin</c>.</summary>
internal sealed class PinCostPrinter(Settings settings, string oven, IReadOnlyList<string> jobs)
{
    private const int MostRows = 10;

    private readonly AuditFormatter formatter = new(settings.TimeZone ?? TimeZoneInfo.Local);

    public int Print(OutputFormat format, TextWriter output)
    {
        var cost = Read();
        if (format == OutputFormat.Json)
        {
            output.WriteLine(JsonSerializer.Serialize(cost, ViewJson.Plain.CostOfPin));
        }
        else if (format == OutputFormat.Csv)
        {
            CommandLine.PrintError(cost.Summary);
            using var csv = new CsvOutput(output);
            DiffPrinter.WriteCsv(csv, cost.Later);
        }
        else
        {
            Write(new(output), cost).Paragraph("Nothing was sent to the daemon.");
        }

        return cost.Allowed ? ExitStatus.Done : ExitStatus.Rejected;
    }

    /// <summary>Ahead of the request, which only the daemon judges. It may come from a machine that cannot read the database.</summary>
    public void Remark(TextWriter output)
    {
        try
        {
            if (output != TextWriter.Null && Read() is { Allowed: true } cost)
            {
                Write(new(output), cost).Gap();
            }
        }
        catch (Exception fault) when (fault is FailureException or InputException)
        {
            CommandLine.PrintError($"the cost cannot be shown here: {fault.Message}");
        }
    }

    private CostOfPin Read() => AuditDatabase.Read(
        settings.DatabasePath, TimeProvider.System, formatter.Zone, database => Impact.OfPinning(database, oven, jobs, default));

    private TextRenderer Write(TextRenderer renderer, CostOfPin cost)
    {
        renderer.Line(cost.Summary);
        DiffPrinter.WriteJobs(renderer, formatter, "The jobs that would end later", cost.Later, MostRows, cost.LaterCount);
        return renderer;
    }
}
