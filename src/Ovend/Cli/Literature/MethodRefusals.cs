using Ovend.Formats.Errors;
using Ovend.Literature.Common;

namespace Ovend.Cli.Literature;

internal static class MethodRefusals
{
    /// <summary>Runs <paramref name="attempt"/>, and turns a paper's refusal into a complaint about the input.</summary>
    public static T At<T>(string place, Func<T> attempt)
    {
        try
        {
            return attempt();
        }
        catch (RefusalException refusal)
        {
            throw new InputException(refusal.Message).At(place);
        }
    }
}
