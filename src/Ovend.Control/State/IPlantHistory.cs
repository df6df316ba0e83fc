using Ovend.Control.Records;

namespace Ovend.Control.State;

/// <summary>What is finished and no longer kept in memory. It answers for every step so far, committed or not.</summary>
internal interface IPlantHistory
{
    JobRecord? FindJob(string id);

    BatchRecord? FindBatch(string id);

    bool HasContent(string jobId, string contentKey);

    bool HasRequest(string key);
}
