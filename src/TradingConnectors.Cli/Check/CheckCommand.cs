using System.CommandLine;
using TradingConnectors.Transport;
using static TradingConnectors.Cli.CommandException;

namespace TradingConnectors.Cli;

/// <summary><c>tconn check</c>: tests what a venue assumes about its exchange and the account. No error quotes a value, because it may be a key.</summary>
internal sealed class CheckCommand : Command
{
    private const int MaxPairLength = 100;

    private readonly Option<string> _venue = new("--venue") { HelpName = "hyperliquid|dydx|local", Description = "The exchange to check." };
    private readonly Option<string> _sandbox = new("--sandbox") { HelpName = "URL", Description = "Check the sandbox at this address, as its first account." };
    private readonly Option<bool> _testnet = new("--testnet") { Description = $"Check the testnet, with {EnvironmentOptions.Summary}." };
    private readonly Option<bool> _mainnet = new("--mainnet") { Description = "Check the mainnet, with the same variables." };
    private readonly Option<string> _pair = new("--pair") { HelpName = "PAIR", Description = "The market; BTC-USD by default." };
    private readonly Option<bool> _trade = new("--trade") { Description = "Also place one small order far from the market, and cancel it." };
    private readonly Option<bool> _yes = new("--yes") { Description = "Do not ask before placing that order on a mainnet." };
    private readonly Option<string> _capture = new("--capture") { HelpName = "FILE", Description = "Save the traffic for a bug report, without keys, signatures and addresses." };
    private readonly Option<bool> _json = new("--json") { Description = "Print each check as a line of JSON." };

    public CheckCommand(Stream output, TextWriter errors, CheckHost host)
        : base("check", "Test the connection, the key and the account before trading. Without --trade it only reads.")
    {
        Array.ForEach<Option>([_venue, _sandbox, _testnet, _mainnet, _pair, _trade, _yes, _capture, _json], Add);
        SetAction((parsed, _) => RunAsync(ReadSettings(parsed, host), output, errors, host));
    }

    private static async Task<int> RunAsync(CheckSettings settings, Stream output, TextWriter errors, CheckHost host)
    {
        using var signal = new StopSignal();
        var redactor = new Redactor();
        using var capture = settings.CaptureFile is { } path ? new CaptureFile(path, redactor) : null;
        using var report = new CheckReport(output, errors, settings.IsJson, redactor);
        report.StopWhen(Task.WhenAny(signal.Received, host.Interrupted));
        try
        {
            // The sandbox's description holds keys, so it is read before there is a tap.
            var open = await CheckedExchanges.PrepareAsync(settings, host, report);
            var traffic = new TrafficWatch(capture);
            TrafficTap.Current = traffic;
            await using var exchange = open();
            exchange.NameSecrets(redactor);
            await new CheckRun(exchange, settings, host, traffic, new LogWatch(capture), report).RunAsync();
        }
        catch (OperationCanceledException) when (report.Stopping.IsCancellationRequested)
        {
            // The report says so as it concludes.
        }
        finally
        {
            capture?.Save(report.Findings);
        }

        if (capture is not null)
        {
            report.Progress($"The traffic is in {settings.CaptureFile}, without keys, signatures and addresses. Balances, orders and fills are still in it.");
        }

        return report.Conclude();
    }

    private CheckSettings ReadSettings(ParseResult parsed, CheckHost host)
    {
        var choice = VenueChoice.Of(parsed.GetValue(_venue), parsed.GetValue(_sandbox), parsed.GetValue(_testnet), parsed.GetValue(_mainnet));
        var settings = new CheckSettings
        {
            Venue = choice.Venue,
            Sandbox = choice.Sandbox,
            IsMainnet = choice.IsMainnet,
            Pair = parsed.GetValue(_pair) ?? "BTC-USD",
            Trades = parsed.GetValue(_trade),
            MustAsk = parsed.GetValue(_trade) && parsed.GetValue(_mainnet) && !parsed.GetValue(_yes),
            CaptureFile = parsed.GetValue(_capture),
            IsJson = parsed.GetValue(_json),
        };
        Require(settings.Pair is { Length: > 0 and <= MaxPairLength } && !settings.Pair.Any(char.IsWhiteSpace), "--pair takes a market, such as BTC-USD.");
        Require(settings.CaptureFile?.Trim() is not "", "--capture takes the name of a file.");
        Require(!settings.MustAsk || host.Keyboard is not null, "--trade on a mainnet asks before it places its order, and there is no terminal to ask on; add --yes to go ahead.");
        return settings;
    }
}
