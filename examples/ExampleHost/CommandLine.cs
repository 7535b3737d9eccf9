using System.CommandLine;
using System.Globalization;

namespace ExampleHost;

/// <summary>The options that all examples take.</summary>
internal static class CommandLine
{
    private const int MaxSeconds = 30 * 24 * 3600;

    /// <summary>The settings, or null if the user only asked for help, which has then been printed.</summary>
    public static Settings? Parse(string[] args, ExampleOptions example)
    {
        var venue = Text("--venue", "local|hyperliquid|dydx", "Where to trade.", "local");
        var sandbox = Text("--sandbox", "URL", "Trade on the sandbox server at this address, as its first account.");
        var testnet = new Option<bool>("--testnet") { Description = $"Trade on the venue's testnet, with the key in {EnvironmentVenues.HyperliquidKey} or {EnvironmentVenues.DydxMnemonic}." };
        var mainnet = new Option<bool>("--mainnet") { Description = "Trade on the venue's mainnet, with real money." };
        var pair = Text("--pair", "PAIR", "The market.", "BTC-USD");
        var seconds = Text("--seconds", "N", "How long to trade at most.", example.DefaultSeconds.ToString(CultureInfo.InvariantCulture));
        var seed = Text("--seed", "N", "The seed of the local exchange's simulated market.");
        var journal = Text("--journal", "FILE", "Keep orders and events in this file, and go on from it after a crash.");
        var json = new Option<bool>("--json") { Description = "Print each event as a line of JSON, and nothing else." };
        var command = new RootCommand(example.Description) { venue, sandbox, testnet, mainnet, pair, seconds, seed, journal, json };
        var simulation = new SimulationFlags();
        foreach (var option in simulation.Options)
        {
            command.Options.Add(option);
        }

        command.SetAction(_ => { });
        if (example.UsesBothVenues)
        {
            command.Options.Remove(venue);
        }

        var parsed = command.Parse(args);
        Require(parsed.Errors.Count == 0, parsed.Errors.Count == 0 ? "" : $"{parsed.Errors[0].Message.TrimEnd('.')}; see --help.");
        if (parsed.Action != command.Action)
        {
            parsed.Invoke();
            return null;
        }

        var venueText = example.UsesBothVenues ? "both" : parsed.GetRequiredValue(venue);
        var venueName = venueText.ToLowerInvariant();
        var networks = new[] { parsed.GetValue(sandbox) is not null, parsed.GetValue(testnet), parsed.GetValue(mainnet) }.Count(chosen => chosen);
        Require(example.UsesBothVenues || venueName is "local" or "hyperliquid" or "dydx", $"--venue takes local, hyperliquid or dydx, not '{venueText}'.");
        CheckNetwork(venueName, networks, simulation.IsBacktest(parsed));
        Require(parsed.GetValue(journal)?.Trim() is not "", "--journal takes the name of a file.");
        var settings = new Settings
        {
            Venue = venueName,
            LocalSpeed = example.LocalSpeed,
            Sandbox = parsed.GetValue(sandbox) is { } url ? ParseUrl(url) : null,
            IsTestnet = parsed.GetValue(testnet),
            IsMainnet = parsed.GetValue(mainnet),
            Pair = parsed.GetRequiredValue(pair),
            Duration = ParseDuration(parsed.GetRequiredValue(seconds)),
            Seed = parsed.GetValue(seed) is { } number ? ParseSeed(number) : null,
            Journal = parsed.GetValue(journal),
            Json = parsed.GetValue(json),
            IsPairGiven = parsed.GetResult(pair) is { Implicit: false },
            IsDurationGiven = parsed.GetResult(seconds) is { Implicit: false },
        };
        return simulation.AddTo(settings, parsed);
    }

    public static void Require(bool holds, string sentence)
    {
        if (!holds)
        {
            throw new ExampleException(sentence);
        }
    }

    private static void CheckNetwork(string venue, int networks, bool isBacktest)
    {
        if (isBacktest)
        {
            Require(networks == 0, "--backtest uses no network: leave out --sandbox, --testnet and --mainnet.");
        }
        else if (venue == "both")
        {
            Require(networks <= 1, "Give at most one of --sandbox URL, --testnet and --mainnet.");
        }
        else
        {
            Require(venue != "local" || networks == 0, "--sandbox, --testnet and --mainnet need a network venue, such as --venue hyperliquid.");
            Require(venue == "local" || networks == 1, $"--venue {venue} needs exactly one of --sandbox URL, --testnet and --mainnet.");
        }
    }

    // Numbers are read as text, so that they do not depend on the culture and their errors name the rule.
    private static Option<string> Text(string name, string helpName, string description, string? fallback = null) =>
        new(name) { HelpName = helpName, Description = description, DefaultValueFactory = fallback is null ? null : _ => fallback };

    private static Uri ParseUrl(string text) => Uri.TryCreate(text, UriKind.Absolute, out var url) && url.Scheme is "http" or "https"
        ? url
        : throw new ExampleException($"--sandbox takes an address like http://127.0.0.1:8080, not '{text}'.");

    private static TimeSpan ParseDuration(string text) =>
        double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var seconds) && seconds is > 0 and <= MaxSeconds
            ? TimeSpan.FromSeconds(seconds)
            : throw new ExampleException($"--seconds takes a number above 0 and up to {MaxSeconds} (30 days), not '{text}'.");

    private static int ParseSeed(string text) => int.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var seed)
        ? seed
        : throw new ExampleException($"--seed takes a whole number that fits 32 bits, not '{text}'.");
}
