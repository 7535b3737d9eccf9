using System.Text.RegularExpressions;

namespace TradingConnectors.Sandbox;

/// <summary>The parts of a pair.</summary>
/// <param name="Dex">A builder's dex, or empty.</param>
/// <param name="Base">The coin or token that is traded, in the case it was given.</param>
/// <param name="SpotQuote">The token that pays on spot; null for a perpetual.</param>
internal sealed partial record PairName(string Dex, string Base, string? SpotQuote)
{
    public bool IsSpot => SpotQuote is not null;

    public static PairName? TryParse(string? pair)
    {
        var match = PairPattern().Match(pair ?? "");
        var quote = match.Groups["quote"];
        return match.Success ? new(match.Groups["dex"].Value.ToLowerInvariant(), match.Groups["base"].Value, quote.Success ? quote.Value : null) : null;
    }

    public static bool IsToken(string? name) => name is { Length: >= 1 and <= 16 } && name.All(char.IsAsciiLetterOrDigit);

    [GeneratedRegex(@"\A(?:(?:(?<dex>[A-Za-z]{1,6}):)?(?<base>[A-Za-z0-9]{1,16})-[Uu][Ss][Dd]|(?<base>[A-Za-z0-9]{1,16})/(?<quote>[A-Za-z0-9]{1,16}))\z")]
    private static partial Regex PairPattern();
}
