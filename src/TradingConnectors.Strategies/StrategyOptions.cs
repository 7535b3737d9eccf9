using System.Security.Cryptography;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace TradingConnectors;

/// <summary>Settings of a <see cref="StrategyRunner"/>, which copies them when it is constructed.</summary>
public class StrategyOptions
{
    private const int MaxNameLength = 32;

    /// <summary>
    /// The name that the state is saved under, and that the ids of the strategy's orders begin with: 1 to 32 ASCII letters, digits,
    /// dots, dashes or underscores. The default is the name of the class. Under a new name a strategy starts afresh.
    /// </summary>
    public string? Name { get; set; }

    /// <summary>Whether an orderly stop cancels the strategy's working orders. Protective ones stay in any case. The default is true.</summary>
    public bool CancelOnStop { get; set; } = true;

    /// <summary>How long a stop waits for the strategy to finish and its orders to end, up to 1 day. The default is 30 seconds.</summary>
    public TimeSpan StopTimeout { get; set; } = TimeSpan.FromSeconds(30);

    /// <summary>Where the loop logs market data that fails to arrive. The default is nowhere.</summary>
    public ILoggerFactory LoggerFactory { get; set; } = NullLoggerFactory.Instance;

    /// <summary>Runs the callbacks and the feeds. With the connectors' single-threaded one and a seeded <see cref="RandomText"/>, a run repeats exactly.</summary>
    internal TaskScheduler Scheduler { get; set; } = TaskScheduler.Default;

    /// <summary>Draws so many characters of an alphabet for the client ids.</summary>
    internal Func<string, int, string> RandomText { get; set; } = (alphabet, length) => RandomNumberGenerator.GetString(alphabet, length);

    /// <summary>A copy, in which the name is set.</summary>
    internal StrategyOptions ValidatedCopy(Strategy strategy)
    {
        var copy = (StrategyOptions)MemberwiseClone();
        copy.Name ??= string.Concat(strategy.GetType().Name.Take(MaxNameLength).Select(character => FitsName(character) ? character : '_'));
        Require(copy.Name.Length is > 0 and <= MaxNameLength && copy.Name.All(FitsName), nameof(Name), "must be 1 to 32 ASCII letters, digits, dots, dashes or underscores");
        Require(StopTimeout >= TimeSpan.Zero && StopTimeout <= TimeSpan.FromDays(1), nameof(StopTimeout), "must be from zero to 1 day");
        Require(LoggerFactory is not null, nameof(LoggerFactory), "must not be null");
        return copy;
    }

    private static bool FitsName(char character) => char.IsAsciiLetterOrDigit(character) || character is '.' or '-' or '_';

    private static void Require(bool holds, string option, string rule)
    {
        if (!holds)
        {
            throw new ArgumentException($"{nameof(StrategyOptions)}.{option} {rule}.");
        }
    }
}
