using System.Globalization;

namespace TradingConnectors.Testing;

/// <summary>Tries a run of seeds against one target, whose state carries over from each to the next.</summary>
public static class MutationRound
{
    private const int SeedsApart = 100_000;
    private const int ShownBytes = 3000;
    private const int ShownFailures = 5;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    /// <summary>Round 1, or as many as TCONN_MUTATION_ROUNDS says. Each has seeds of its own.</summary>
    public static TheoryData<int> All =>
        [.. Enumerable.Range(1, int.Parse(Environment.GetEnvironmentVariable("TCONN_MUTATION_ROUNDS") ?? "1", CultureInfo.InvariantCulture))];

    /// <summary>A trial says whether its mutant was accepted, and throws if it did harm. One mutant in fifty at least must go each way.</summary>
    public static async Task RunAsync(int round, int mutants, Func<Mutator, Task<bool>> trial)
    {
        var (accepted, failures) = (0, new List<string>());
        for (var index = 0; index < mutants && failures.Count < ShownFailures; index++)
        {
            var mutator = new Mutator((round * SeedsApart) + index);
            try
            {
                accepted += await Task.Run(() => trial(mutator)).WaitAsync(Patience) ? 1 : 0;
            }
            catch (Exception exception)
            {
                failures.Add($"Seed {mutator.Seed} gave {Show(mutator.Last)}\n{exception}");
                if (exception is TimeoutException)
                {
                    break;
                }
            }
        }

        Assert.True(failures.Count == 0, string.Join("\n\n", failures));
        TestContext.Current.TestOutputHelper?.WriteLine($"Mutants: {accepted} accepted, {mutants - accepted} refused.");
        Assert.InRange(accepted, mutants / 50, mutants - (mutants / 50));
    }

    private static string Show(byte[]? input) => input is null
        ? "no mutant"
        : $"these {input.Length} bytes: {string.Concat(input.Take(ShownBytes).Select(each => each is >= 0x20 and < 0x7F ? $"{(char)each}" : $"\\x{each:x2}"))}";
}
