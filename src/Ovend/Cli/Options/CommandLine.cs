using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using System.Text;
using Ovend.Formats.Errors;
using Ovend.Formats.Values;
using Ovend.Formats.Writing;

namespace Ovend.Cli.Options;

/// <summary>Runs a command, and turns whatever goes wrong into a message and an exit status.</summary>
internal static class CommandLine
{
    public static async Task<int> RunAsync(RootCommand root, string[] args)
    {
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

        // A job id may start with @, so no argument names a file of further arguments.
        var parsed = root.Parse(args is [] ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
        if ((UnknownOption(parsed) ?? (parsed.Errors is [.., var last] ? last.Message : null)) is { } error)
        {
            var command = parsed.CommandResult.Command is RootCommand ? "" : $"{parsed.CommandResult.Command.Name} ";
            PrintError($"{error} See 'ovend {command}--help'.");
            return ExitStatus.BadInput;
        }

        try
        {
            // Each command sees to its own signals.
            var status = await parsed.InvokeAsync(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
            if (parsed.Action is HelpAction)
            {
                Examples.Print(parsed.CommandResult.Command);
            }

            return status;
        }
        catch (InputException fault)
        {
            foreach (var message in fault.Others.Prepend(fault.Message))
            {
                PrintError(message);
            }

            return ExitStatus.BadInput;
        }
        catch (Exception fault) when (fault is FailureException or IOException or UnauthorizedAccessException)
        {
            PrintError(fault.Message);
            return ExitStatus.Failure;
        }
        catch (Exception fault)
        {
            await Console.Error.WriteLineAsync($"ovend: a fault in ovend itself; please report it with this trace.\n{fault}");
            return ExitStatus.Failure;
        }
    }

    public static void PrintError(string message) => Console.Error.WriteLine($"ovend: {Display.Printable(message)}");

    /// <summary>An option's value, read like a field so that it takes the same spellings and gives the same complaints.</summary>
    public static T Read<T>(this ParseResult parsed, Option<string> option, Func<Cell, T> read, T otherwise) =>
        parsed.GetValue(option) is { } text ? InputException.At(option.Name, () => read(Cell.Of(new(option.Name), text))) : otherwise;

    public static Option<string> Option(string name, string valueName, string description) =>
        new(name) { HelpName = valueName, Description = description };

    public static void AddAll(this Command command, params Option[] options) => Array.ForEach(options, command.Add);

    /// <summary>The parser takes a misspelt option for an argument, and would then blame the argument that follows it.</summary>
    private static string? UnknownOption(ParseResult parsed)
    {
        foreach (var token in parsed.Action is HelpAction ? [] : parsed.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash))
        {
            if (token is { Type: TokenType.Argument, Value: ['-', '-', >= 'a' and <= 'z', ..] })
            {
                return $"{InputException.Quote(token.Value)} is not an option.";
            }
        }

        return null;
    }
}
