using Ovend.Control.Records;

namespace Ovend.Storage.Rows;

/// <summary>An alarm as it is stored: as columns, and as JSON in the journal. These names are the file's format.</summary>
internal sealed record AlarmRow
{
    public string Code { get; set; } = "";
    public string Subject { get; set; } = "";
    public string Message { get; set; } = "";
    public long Since { get; set; }

    public static AlarmRow From(Alarm alarm) =>
        new() { Code = alarm.Code, Subject = alarm.Subject, Message = alarm.Message, Since = alarm.Since };

    public Alarm ToRecord() => new(Code, Subject, Message, Since);
}
