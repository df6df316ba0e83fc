using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Control.State;

namespace Ovend.Control.Handlers;

/// <summary>The requests that are about an oven, the boards or the settings.</summary>
internal sealed class PlantRequests(PlantState state, Pins pins, Boards boards, SettingsChanges settingsChanges)
{
    public static bool Takes(RequestAction action) => action is RequestAction.Pause or RequestAction.Unpause or RequestAction.Downtime
        or RequestAction.Pin or RequestAction.Unpin or RequestAction.Boards or RequestAction.Reload;

    /// <summary>What the receipt of an accepted request has to say, if anything.</summary>
    public static string? Remark(RequestMade request) => request.Settings?.NeedRestart is [_, ..] names
        ? $"These settings have changed too, and need a restart: {string.Join(", ", names)}."
        : null;

    /// <summary>Whether it would undo what a later request may have asked for, were it a repeat.</summary>
    public bool LetsGo(RequestMade request) => request.Action switch
    {
        RequestAction.Unpause or RequestAction.Unpin => true,
        RequestAction.Pin => state.FindOven(request.Id)?.Pin is [_, ..] pin && !pin.SequenceEqual(request.Jobs),
        RequestAction.Boards => state.Options.Floor.Boards.Any(kind => kind.Id == request.Id && kind.Count < request.Count),
        _ => false,
    };

    /// <summary>Does it, or says why not.</summary>
    public string? Execute(RequestMade request) => request.Action switch
    {
        RequestAction.Boards => boards.SetStock(request.Id, request.Count),
        RequestAction.Reload => settingsChanges.Reload(request.Settings),
        _ => state.FindOven(request.Id) is { Removed: false } oven
            ? OnOven(oven, request)
            : $"There is no oven '{request.Id}'. Give an id from the settings.",
    };

    private string? OnOven(OvenRecord oven, RequestMade request) => request.Action switch
    {
        RequestAction.Pin => pins.Pin(oven, request.Jobs),
        RequestAction.Unpin => pins.Unpin(oven),
        RequestAction.Pause => Put(oven with { Paused = true }, "paused"),
        RequestAction.Unpause => Put(oven with { Paused = false }, "unpaused"),
        _ when request.Adds => Put(
            oven with { AddedDowntime = [.. oven.AddedDowntime.Where(window => window.To > state.Now).Union(request.Windows)] },
            "downtime set"),
        _ => Put(oven with { AddedDowntime = request.Windows }, "downtime set"),
    };

    private string? Put(OvenRecord oven, string cause)
    {
        state.Put(oven, cause);
        return null;
    }
}
