using System.Numerics;
using Ovend.Model;

namespace Ovend.Literature.Programs;

/// <summary>
/// Cakici et al., section 3.1: a time-indexed program in which each family has one batch for each of its jobs, which may stay empty.
/// It has two corrections. A release holds back the start of a batch, where constraint 9 holds back only its end and so lets batches
/// overlap. And the horizon has room for every batch, since constraint 6 schedules the empty ones too.
/// </summary>
internal static class CompletionProgram
{
    public static string Write(Problem problem, decimal tick, LpWriter lp)
    {
        // Nothing is gained by starting between multiples of this, and a period of one second would make the program too large.
        var period = problem.Jobs.SelectMany(job => new[] { job.Duration, Math.Max(0, job.Release) })
            .Aggregate((one, other) => (long)BigInteger.GreatestCommonDivisor(one, other));
        long Length(int k) => problem.Jobs[k - 1].Duration / period;
        long Release(int j) => Math.Max(0, problem.Jobs[j - 1].Release) / period;
        var numbers = Enumerable.Range(1, problem.Jobs.Count);
        var ovens = Enumerable.Range(1, problem.Ovens.Count);
        var horizon = numbers.Max(Release) + numbers.Sum(Length);
        IntegerPrograms.RequireAtMost(
            (decimal)horizon * problem.Ovens.Count * numbers.Sum(k => Length(k) + 3), "round the times, or export fewer jobs");

        IEnumerable<int> SameFamily(int j) => numbers.Where(k => problem.Jobs[k - 1].Family == problem.Jobs[j - 1].Family);
        IEnumerable<Term> Starts(int k, Func<int, decimal> factor) =>
            ovens.SelectMany(i => Enumerable.Range(0, (int)(horizon - Length(k)) + 1).Select(t => new Term(factor(t), $"x_{i}_{k}_{t}")));
        IEnumerable<Term> Running(int i, int k, int t) => Enumerable.Range(t + 1 - (int)Length(k), (int)Length(k))
            .Where(start => start >= 0 && start + Length(k) <= horizon)
            .Select(start => new Term(1, $"x_{i}_{k}_{start}"));

        var unit = period * tick;
        lp.Comment($"y_j_k: job j is in batch k. x_i_k_t: oven i starts batch k after t periods of {unit:0.######}.");
        lp.Comment("Z_k, C_j: the ends of batch k and of job j.");
        lp.Minimize(numbers.Select(j => new Term(problem.Jobs[j - 1].Weight, $"C_{j}")));
        foreach (var k in numbers)
        {
            lp.Exactly($"once_{k}", 1, SameFamily(k).Select(batch => new Term(1, $"y_{k}_{batch}")));
            lp.AtMost($"room_{k}", problem.Ovens[0].Capacity, SameFamily(k).Select(j => new Term(problem.Jobs[j - 1].Size, $"y_{j}_{k}")));
            lp.Exactly($"start_{k}", 1, Starts(k, _ => 1));

            // An equation, so that the bound of a release on the end is one on the start as well.
            lp.Exactly($"end_{k}", 0, Starts(k, t => -(t + Length(k)) * unit).Prepend(new(1, $"Z_{k}")));
            foreach (var j in SameFamily(k))
            {
                lp.AtLeast($"release_{j}_{k}", 0, [new(1, $"Z_{k}"), new(-(Release(j) + Length(k)) * unit, $"y_{j}_{k}")]);
                lp.AtLeast($"done_{j}_{k}", -horizon * unit, [new(1, $"C_{j}"), new(-1, $"Z_{k}"), new(-horizon * unit, $"y_{j}_{k}")]);
            }
        }

        foreach (var (i, t) in ovens.SelectMany(i => Enumerable.Range(0, (int)horizon).Select(t => (i, t))))
        {
            lp.AtMost($"alone_{i}_{t}", 1, numbers.SelectMany(k => Running(i, k, t)));
        }

        return lp.Finish(
            numbers.SelectMany(k => SameFamily(k).Select(j => $"y_{j}_{k}").Concat(Starts(k, _ => 1).Select(term => term.Variable))));
    }
}
