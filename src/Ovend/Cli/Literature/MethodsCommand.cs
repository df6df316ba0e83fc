using System.CommandLine;
using Ovend.Cli.Options;
using Ovend.Formats.Writing;
using Ovend.Literature;
using Ovend.Literature.Common;

namespace Ovend.Cli.Literature;

/// <summary><c>ovend methods</c>: what <c>--method</c> and <c>--param</c> take.</summary>
internal static class MethodsCommand
{
    private static readonly Entry[] Entries =
    [
        new(MethodFlags.Auto, "ovend's own search, and the default", "every problem", []),
        .. Methods.All.Select(method => new Entry(method.Name, method.Source, method.Model.Summary, method.Parameters)),
    ];

    public static Command Create()
    {
        var command = new Command("methods", "List the methods that solve can use, with their parameters.") { FormatOption.Option };
        command.SetAction(parsed =>
        {
            Action print = parsed.Format() switch { OutputFormat.Json => PrintJson, OutputFormat.Csv => PrintCsv, _ => PrintTables };
            print();
            return ExitStatus.Done;
        });
        return command;
    }

    private static void PrintTables()
    {
        foreach (var entry in Entries)
        {
            var table = new TextTable(entry.Name.PadRight(16), entry.Source);
            table.Add("", $"For {entry.Plans}.");
            foreach (var parameter in entry.Parameters)
            {
                table.Add($"  {parameter.Name}", $"{parameter.Meaning} [{parameter.Values}; default: {parameter.Default}]");
            }

            table.WriteTo(Console.Out);
            Console.WriteLine();
        }

        Console.WriteLine("n is the number of jobs. Use: ovend solve FILE --method NAME --param NAME=VALUE");
    }

    private static void PrintJson() => Console.WriteLine(JsonOutput.Write(json => json.WriteObjects(null, Entries, entry =>
    {
        json.WriteString("name", entry.Name);
        json.WriteString("source", entry.Source);
        json.WriteString("plans", entry.Plans);
        json.WriteObjects("parameters", entry.Parameters, parameter =>
        {
            json.WriteString("name", parameter.Name);
            json.WriteString("values", parameter.Values);
            json.WriteString("default", parameter.Default);
            json.WriteString("meaning", parameter.Meaning);
        });
    })));

    private static void PrintCsv()
    {
        using var csv = new CsvOutput(Console.Out);
        csv.WriteRow("method", "source", "plans", "parameter", "values", "default", "meaning");
        foreach (var entry in Entries)
        {
            foreach (var parameter in entry.Parameters.DefaultIfEmpty())
            {
                csv.WriteRow(
                    entry.Name, entry.Source, entry.Plans, parameter?.Name, parameter?.Values, parameter?.Default, parameter?.Meaning);
            }
        }
    }

    private sealed record Entry(string Name, string Source, string Plans, IReadOnlyList<Parameter> Parameters);
}
