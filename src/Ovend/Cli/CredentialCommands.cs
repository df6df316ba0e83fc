using System.CommandLine;
using Ovend.Cli.Options;
using Ovend.Configuration;
using Ovend.Formats.Errors;
using Ovend.Formats.Values;
using Ovend.Formats.Writing;
using Ovend.Model.Text;

namespace Ovend.Cli;

/// <summary><c>ovend token</c> and <c>ovend login</c>: a new secret, and the entry for the settings. They write no file.</summary>
internal static class CredentialCommands
{
    public static Command Token()
    {
        var name = new Argument<string>("NAME") { Description = "Whose it is, as the audit will say." };
        var level = CommandLine.Option("--level", "read|operate|overrule", "What it allows. [default: read]");
        var command = new Command("token", "Make a named token for the page and the API.") { name, level };
        command.SetAction(parsed => Print(
            "token",
            "Web:Tokens",
            ("Name", Read(parsed, name, cell => cell.AsId())),
            ("Level", parsed.Read(level, cell => cell.AsChoice<AccessLevel>(), AccessLevel.Read).Name())));
        return command.WithExamples("ovend token \"Kim Lee\" --level overrule", "ovend token \"line 2 tablet\" --level operate");
    }

    public static Command Login()
    {
        var oven = new Argument<string>("OVEN") { Description = "The oven's id, which is also the user name." };
        var command = new Command("login", "Make a controller's login to the embedded broker.") { oven };
        command.SetAction(parsed => Print("password", "Mqtt:Logins", ("Oven", Read(parsed, oven, Credential.ReadOven))));
        return command.WithExamples("ovend login oven-1");
    }

    private static string Read(ParseResult parsed, Argument<string> argument, Func<Cell, string> read) =>
        InputException.At(argument.Name, () => read(Cell.Of(new(argument.Name), parsed.GetRequiredValue(argument))));

    private static void Print(string noun, string setting, params (string Name, string Value)[] fields)
    {
        var secret = Credential.NewSecret();
        var entry = JsonOutput.Object(json =>
        {
            Array.ForEach(fields, field => json.WriteString(field.Name, field.Value));
            json.WriteString("Hash", Credential.HashOf(secret));
        });
        Console.WriteLine($"The {noun}, which cannot be shown again:\n  {secret}");
        Console.WriteLine($"Add this to the list {setting} in the settings, and run 'ovend reload':\n  {entry}");
    }
}
