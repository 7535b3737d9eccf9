namespace TradingConnectors.Cli;

/// <summary>Guesses which word a mistyped one stands for.</summary>
internal static class Spelling
{
    /// <summary>The word that the fewest edits lead to, if those change no more than about a third of it.</summary>
    public static string? FindNearest(string typed, IEnumerable<string> words) => words
        .Where(word => typed.Length <= 2 * word.Length)
        .Select(word => (Word: word, Edits: CountEdits(typed.ToUpperInvariant(), word.ToUpperInvariant())))
        .Where(candidate => candidate.Edits <= (candidate.Word.Length + 2) / 3)
        .OrderBy(candidate => candidate.Edits)
        .Select(candidate => candidate.Word)
        .FirstOrDefault();

    private static int CountEdits(string from, string to)
    {
        var costs = Enumerable.Range(0, to.Length + 1).ToArray();
        foreach (var letter in from)
        {
            var diagonal = costs[0]++;
            for (var column = 1; column <= to.Length; column++)
            {
                var substituted = diagonal + (letter == to[column - 1] ? 0 : 1);
                diagonal = costs[column];
                costs[column] = Math.Min(substituted, Math.Min(costs[column], costs[column - 1]) + 1);
            }
        }

        return costs[^1];
    }
}
