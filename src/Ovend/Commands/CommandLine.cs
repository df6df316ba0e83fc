using System.CommandLine;
using System.Text;
using Ovend.Input;
using Ovend.Output;

namespace Ovend.Commands;

/// <summary>Runs a command, and turns whatever goes wrong into a message and an exit status.</summary>
internal static class CommandLine
{
    public static async Task<int> RunAsync(RootCommand root, string[] args)
    {
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

        // A job id may start with @, so no argument names a file of further arguments.
        var parsed = root.Parse(args is [] ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            var command = parsed.CommandResult.Command is RootCommand ? "" : $"{parsed.CommandResult.Command.Name} ";
            Complain($"{parsed.Errors[^1].Message} See 'ovend {command}--help'.");
            return ExitStatus.BadInput;
        }

        try
        {
            // Each command sees to its own signals.
            return await parsed.InvokeAsync(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
        }
        catch (InputException fault)
        {
            Complain(fault.Message);
            return ExitStatus.BadInput;
        }
        catch (Exception fault) when (fault is FailureException or IOException or UnauthorizedAccessException)
        {
            Complain(fault.Message);
            return ExitStatus.Failure;
        }
        catch (Exception fault)
        {
            await Console.Error.WriteLineAsync($"ovend: a fault in ovend itself; please report it with this trace.\n{fault}");
            return ExitStatus.Failure;
        }
    }

    public static void Complain(string message) => Console.Error.WriteLine($"ovend: {Display.Printable(message)}");

    /// <summary>An option's value, read like a field so that it takes the same spellings and gives the same complaints.</summary>
    public static T Read<T>(this ParseResult parsed, Option<string> option, Func<Cell, T> read, T otherwise) =>
        parsed.GetValue(option) is { } text ? InputException.At(option.Name, () => read(Cell.Of(new(option.Name), text))) : otherwise;

    public static Option<string> Option(string name, string valueName, string description) =>
        new(name) { HelpName = valueName, Description = description };
}
