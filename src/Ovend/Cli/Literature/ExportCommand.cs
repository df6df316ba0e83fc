using System.CommandLine;
using Ovend.Cli.Options;
using Ovend.Formats.Errors;
using Ovend.Literature.Programs;

namespace Ovend.Cli.Literature;

/// <summary><c>ovend export</c>: a problem as its paper's integer program, for an outside solver.</summary>
internal static class ExportCommand
{
    public static Command Create()
    {
        var command = new Command("export", "Print a problem as an integer program, in CPLEX LP format.");
        ProblemOptions.AddTo(command);
        command.SetAction(parsed =>
        {
            var problems = ProblemOptions.Read(parsed);
            if (problems is not [var source])
            {
                throw new InputException($"the file holds {problems.Count} problems, and an LP file holds one; export one line at a time");
            }

            Console.Write(MethodRefusals.At(source.Name, () => IntegerPrograms.Write(source.Problem, source.InUserUnit(1))));
            return ExitStatus.Done;
        });
        return command;
    }
}
