using Ovend.Control.Messages;
using Ovend.Control.Records;

namespace Ovend.Control.State;

/// <summary>The active alarms.</summary>
internal sealed class AlarmBoard(PlantState state, IEnumerable<Alarm> stored)
{
    private readonly Dictionary<(string Code, string Subject), Alarm> active = stored.ToDictionary(alarm => (alarm.Code, alarm.Subject));
    private bool announced;

    public IReadOnlyCollection<Alarm> Active => active.Values;

    public bool IsActive(string code, string subject) => active.ContainsKey((code, subject));

    /// <summary>One that is active already keeps its words and its time.</summary>
    public void Raise(string code, string subject, string message)
    {
        var alarm = new Alarm(code, subject, message, state.Now);
        if (active.TryAdd((code, subject), alarm))
        {
            state.Record(new AlarmChange(alarm, IsActive: true, "raised"));
            announced = false;
        }
    }

    /// <summary>Raises it afresh if its words have changed.</summary>
    public void Restate(string code, string subject, string message)
    {
        if (active.GetValueOrDefault((code, subject))?.Message != message)
        {
            Clear(code, subject);
            Raise(code, subject, message);
        }
    }

    public void Clear(string code, string subject, string cause = "cleared")
    {
        if (active.Remove((code, subject), out var alarm))
        {
            state.Record(new AlarmChange(alarm, IsActive: false, cause));
            announced = false;
        }
    }

    /// <summary>Makes the alarms of one code exactly these.</summary>
    public void Replace(string code, IReadOnlyDictionary<string, string> messageBySubject)
    {
        foreach (var gone in active.Keys.Where(key => key.Code == code && !messageBySubject.ContainsKey(key.Subject)).ToList())
        {
            Clear(code, gone.Subject);
        }

        foreach (var (subject, message) in messageBySubject)
        {
            Raise(code, subject, message);
        }
    }

    /// <summary>Publishes the list if it has changed.</summary>
    public void Announce()
    {
        if (!announced)
        {
            state.Send(new ActiveAlarms([.. active.Values.OrderBy(alarm => alarm.Since).ThenBy(a => a.Subject, StringComparer.Ordinal)]));
            announced = true;
        }
    }
}
