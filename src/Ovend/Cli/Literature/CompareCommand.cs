using System.CommandLine;
using Ovend.Cli.Options;
using Ovend.Formats.Writing;

namespace Ovend.Cli.Literature;

/// <summary><c>ovend compare</c>: plans each problem by every method that takes it.</summary>
internal static class CompareCommand
{
    public static Command Create()
    {
        var command = new Command("compare", "Plan a file by every method that fits it, and show the results side by side.");
        ProblemOptions.AddTo(command);
        SearchFlags.AddTo(command);
        command.Add(FormatOption.Option);
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        var (options, format) = (SearchFlags.Read(parsed), parsed.Format());
        var problems = ProblemOptions.Read(parsed);
        using var interrupt = new Interrupt();
        using var csv = new CsvOutput(Console.Out);
        var status = ExitStatus.Done;
        foreach (var (index, source) in problems.Index())
        {
            var comparison = Comparison.Make(source, options, interrupt.Token);
            switch (format)
            {
                case OutputFormat.Json:
                    Console.WriteLine(JsonOutput.Object(comparison.WriteFields));
                    break;
                case OutputFormat.Csv:
                    comparison.WriteRows(csv, withHeader: index == 0);
                    break;
                default:
                    Console.Write(index > 0 ? Environment.NewLine : "");
                    comparison.WriteTable(Console.Out);
                    break;
            }

            status = comparison.Unschedulable.Count > 0 ? ExitStatus.Unschedulable : status;
        }

        return status;
    }
}
