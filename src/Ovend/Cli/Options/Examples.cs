using System.CommandLine;
using System.Runtime.CompilerServices;

namespace Ovend.Cli.Options;

/// <summary>The command lines that end each command's help.</summary>
internal static class Examples
{
    private static readonly ConditionalWeakTable<Command, string[]> ByCommand = [];

    /// <param name="lines">Whole command lines. The first also stands in the help of <c>ovend</c> itself.</param>
    public static Command WithExamples(this Command command, params string[] lines)
    {
        ByCommand.AddOrUpdate(command, lines);
        return command;
    }

    public static void Print(Command command)
    {
        var lines = command is RootCommand ? [.. command.Subcommands.SelectMany(child => Of(child).Take(1))] : Of(command);
        if (lines.Length > 0)
        {
            Console.WriteLine("Examples:");
            Array.ForEach(lines, line => Console.WriteLine($"  {line}"));
        }
    }

    private static string[] Of(Command command) => ByCommand.TryGetValue(command, out var lines) ? lines : [];
}
