using System.CommandLine;
using System.Text.Json;
using Ovend.Audit.Certificates;
using Ovend.Audit.Views;
using Ovend.Cli.Options;
using Ovend.Control.Records;
using Ovend.Formats.Errors;
using Ovend.Formats.Writing;
using Ovend.Model.Text;

namespace Ovend.Cli.Audit;

/// <summary><c>ovend certificate</c>: what the records show of one lot's burn-in.</summary>
internal static class CertificateCommand
{
    private const int NameWidth = 14;

    private static readonly Argument<string> Id = new("ID") { Description = "A lot, or a part of one." };

    private static readonly Option<string> Format =
        CommandLine.Option("--format", "table|json|html", "How to print it; html is one file with the curves. [default: table]");

    private enum CertificateFormat
    {
        Table,
        Json,
        Html,
    }

    public static Command Create(TimeProvider clock) =>
        AuditInvocation.Define(
                new("certificate", "A lot's burn-in: its time, temperatures, holds, evidence and seal.") { Id, Format }, clock, Run)
            .WithExamples("ovend certificate 4711", "ovend certificate 4711 --format html");

    private static int Run(AuditInvocation invocation)
    {
        var (id, zone) = (invocation.Parsed.GetRequiredValue(Id), invocation.Formatter.Zone);
        var format = invocation.Parsed.Read(Format, cell => cell.AsChoice<CertificateFormat>(), CertificateFormat.Table);
        var lot = invocation.Read(database => Certificate.Read(database, id, invocation.Clock));
        switch (format)
        {
            case CertificateFormat.Json:
                invocation.Output.WriteLine(JsonSerializer.Serialize(lot, ViewJson.Plain.CertificateView));
                break;
            case CertificateFormat.Html:
                invocation.Output.Write(CertificateHtml.Write(lot, zone));
                break;
            default:
                Write(new(invocation.Output), new(lot, zone));
                break;
        }

        if (lot.Altered is { } altered)
        {
            CommandLine.PrintError($"the records of {InputException.Quote(id)} were altered. {Display.Printable(altered)}");
            return ExitStatus.Failure;
        }

        if (lot.State != JobState.Completed.Name())
        {
            CommandLine.PrintError($"{InputException.Quote(id)} is not completed: it is {lot.State}");
            return ExitStatus.NotCompleted;
        }

        return ExitStatus.Done;
    }

    private static void Write(TextRenderer renderer, CertificateText text)
    {
        foreach (var section in text.Sections())
        {
            renderer.Paragraph(section.Title);
            renderer.Line(section.Warning ?? "");
            foreach (var (name, value) in section.Facts)
            {
                renderer.Labelled($"  {name}".PadRight(NameWidth + 2), value);
            }

            foreach (var paragraph in section.Paragraphs)
            {
                renderer.Paragraph(paragraph);
            }

            if (section.Table is { } table)
            {
                renderer.Table(null, table.Headers, table.Rows);
            }
        }
    }
}
