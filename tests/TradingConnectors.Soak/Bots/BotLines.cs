using System.Text;
using System.Text.Json;
using TradingConnectors.Simulation.Checking;

namespace TradingConnectors.Soak.Bots;

/// <summary>The lines between a bot and its supervisor. Each line of a bot is a word, a space and the rest.</summary>
internal static class BotLines
{
    public const string StopTrading = "stop-trading";
    public const string CancelAll = "cancel-all";
    public const string AskForReport = "report";

    public const string Starting = "starting";
    public const string Event = "event";
    public const string Placing = "placing";
    public const string Cancelled = "cancelled";
    public const string Served = "served";
    public const string Withdrawn = "withdrawn";
    public const string Obstacle = "obstacle";
    public const string Report = "report";
    public const string Error = "error";
    public const string Log = "log";

    private static readonly Stream Output = Console.OpenStandardOutput();

    public static void Write<T>(string word, T value) => Write(word, JsonSerializer.Serialize(value));

    /// <summary>One unbuffered write. A pipe takes a short one whole or not at all, and keeps it when the writer is killed.</summary>
    public static void Write(string word, string text)
    {
        lock (Output)
        {
            Output.Write(Encoding.UTF8.GetBytes($"{word} {text.ReplaceLineEndings(" ")}\n"));
        }
    }

    public static T Read<T>(string? json) => JsonSerializer.Deserialize<T>(json ?? "null") ?? throw new JsonException("A line is missing.");
}

/// <summary>What the ledger knows a placement by.</summary>
internal sealed record OrderTerms(string Pair, Side Side, decimal Amount);

/// <summary>An order that a bot is about to give to its connector.</summary>
/// <param name="Tag">Its tag.</param>
/// <param name="Terms">What the ledger knows it by.</param>
/// <param name="Exit">Null unless it is a way out.</param>
internal sealed record Intent(string Tag, OrderTerms Terms, ExitIntent? Exit);

/// <summary>When an exit was placed, and whether the connector was ready then.</summary>
internal sealed record ExitIntent(DateTimeOffset At, bool WasReady);

/// <summary>A connector's snapshots.</summary>
internal sealed record BotReport(bool IsReady, AccountView Account, IReadOnlyList<string> Unconfirmed, Dictionary<string, string> LiveIds);
