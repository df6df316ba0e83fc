using Ovend.Control.Messages;
using Ovend.Control.Records;

namespace Ovend.Control.State;

/// <summary>The history of a state machine that has no database, as in a simulation.</summary>
internal sealed class MemoryHistory : IPlantHistory
{
    private readonly Dictionary<string, JobRecord> jobs = [];
    private readonly Dictionary<string, BatchRecord> batches = [];
    private readonly HashSet<(string, string)> contents = [];
    private readonly HashSet<string> requests = [];

    public IReadOnlyCollection<JobRecord> Jobs => jobs.Values;

    public IReadOnlyCollection<BatchRecord> Batches => batches.Values;

    public void Store(Step step) => step.Changes.ForEach(Store);

    public void Store(Change change)
    {
        switch (change)
        {
            case JobChange { Job: var job, NewContent: var content }:
                jobs[job.Id] = job;
                if (content is not null)
                {
                    contents.Add((job.Id, content));
                }

                break;
            case BatchChange { Batch: var batch }:
                batches[batch.Id] = batch;
                break;
            case RequestSeen request:
                requests.Add(request.Key);
                break;
        }
    }

    public JobRecord? FindJob(string id) => jobs.GetValueOrDefault(id);

    public BatchRecord? FindBatch(string id) => batches.GetValueOrDefault(id);

    public bool HasContent(string jobId, string contentKey) => contents.Contains((jobId, contentKey));

    public bool HasRequest(string key) => requests.Contains(key);
}
