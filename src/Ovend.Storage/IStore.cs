using Ovend.Control.Messages;
using Ovend.Control.State;
using Ovend.Storage.Rows;
using Ovend.Storage.Sealing;

namespace Ovend.Storage;

/// <summary>What the daemon needs of its database. Disposing of it drops all that was not committed.</summary>
internal interface IStore : IDisposable
{
    IPlantHistory History { get; }

    /// <summary>The id that the next message will get.</summary>
    long NextMessageId { get; }

    /// <summary>That of the last entry that was committed.</summary>
    EntrySeal? LatestSeal { get; }

    StoredPlant Load();

    List<MessageRow> LoadOutbox();

    void Apply(IReadOnlyList<Change> changes, Origin origin);

    long Add(MessageRow message);

    void RemoveFromOutbox(IReadOnlyCollection<long> messageIds);

    /// <summary>Notes that a lasting session was opened under this key. False if one had been before.</summary>
    bool AddSession(string key);

    void Commit();
}
