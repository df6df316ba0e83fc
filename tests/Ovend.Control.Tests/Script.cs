using System.Globalization;
using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Model.Text;

namespace Ovend.Control.Tests;

/// <summary>
/// Plays a line like <c>running 2h down@-1h restart</c>: a state is said, and after <c>@</c> is dated that far from now; a length
/// of time passes; <c>nonsense</c> is a status that cannot be read; <c>clock+5h</c> sets the daemon's clock. What is said between
/// <c>stop</c> and <c>start</c> comes from the broker's backlog.
/// </summary>
internal static class Script
{
    /// <param name="batch">The one that the statuses name; null for a controller that names none.</param>
    public static void Play(this TestPlant plant, string script, BatchRecord? batch = null)
    {
        foreach (var word in script.Split(' '))
        {
            switch (word.Split('@'))
            {
                case ["restart"]:
                    plant.RestartAfter(0);
                    break;
                case ["stop"]:
                    plant.Apply(new WentOffline());
                    break;
                case ["start"]:
                    plant.Apply(new WentOnline());
                    break;
                case ["nonsense"]:
                    plant.Apply(new Unreadable("A", "nonsense") { Oven = "A" });
                    break;
                case [['c', 'l', 'o', 'c', 'k', .. var by]]:
                    plant.SetClock(Ms(by));
                    break;
                case [var span] when char.IsDigit(span[0]):
                    plant.Pass(Ms(span));
                    break;
                case [var state, .. var date]:
                    long? at = date switch { ["1970"] => 0, [var off] => plant.Now + Ms(off), _ => null };
                    plant.Apply(new StatusHeard("A", Names.Parse<ControllerState>(state)) { BatchId = batch?.Id, At = at });
                    break;
            }
        }
    }

    private static long Ms(string span) => long.Parse(span[..^1], CultureInfo.InvariantCulture)
        * span[^1] switch { 'h' => TestPlant.Hour, 'm' => TestPlant.Minute, _ => TestPlant.Second };
}
