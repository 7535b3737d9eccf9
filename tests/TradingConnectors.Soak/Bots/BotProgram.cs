using System.Threading.Channels;

namespace TradingConnectors.Soak.Bots;

/// <summary>One life of a bot, as a process of its own. It prints every event, and ends when its input does, unless it is killed first.</summary>
internal sealed class BotProgram(BotSetup setup)
{
    public const string Command = "bot";

    private readonly Random _random = new(setup.Seed);
    private readonly ShiftedClock _clock = new(setup.ClockShift);
    private readonly Channel<string> _commands = Channel.CreateUnbounded<string>();
    private long _lastSequence = setup.AfterSequence;
    private bool _isTrading = setup.IsTrading;

    public static Task RunAsync() => new BotProgram(BotLines.Read<BotSetup>(Console.ReadLine())).LiveAsync();

    private static BotReport ReportOf(Connector connector) => new(
        connector.IsReady,
        new() { Positions = connector.Positions.ToDictionary(position => position.TradingPair, position => position.Amount), Balance = connector.GetBalance("USDC").Total },
        [.. connector.OpenOrders.Where(order => order.IsUnconfirmed).Select(order => order.ClientOrderId.ToString())],
        connector.OpenOrders.Where(order => order.Tag is not null).ToDictionary(order => order.Tag!, order => $"{order.ExchangeOrderId}"));

    private async Task LiveAsync()
    {
        using var witness = Witness.Start(_clock, obstacle => BotLines.Write(BotLines.Obstacle, obstacle));
        using var inputEnded = new CancellationTokenSource();
        new Thread(() => ReadCommands(inputEnded)) { IsBackground = true }.Start();
        BotLines.Write(BotLines.Starting, "");
        while (!inputEnded.IsCancellationRequested)
        {
            await RunConnectorAsync(inputEnded.Token);
        }
    }

    private void ReadCommands(CancellationTokenSource inputEnded)
    {
        while (Console.ReadLine() is { } command)
        {
            _commands.Writer.TryWrite(command);
        }

        inputEnded.Cancel();
    }

    private async Task RunConnectorAsync(CancellationToken inputEnded)
    {
        var connector = BotConnectors.For(setup, _random);
        var printing = PrintAsync(connector.Subscribe(_lastSequence));
        try
        {
            await connector.StartAsync(inputEnded);
            await TradeAsync(connector, inputEnded);
        }
        catch (Exception error) when (error is ConnectorException || inputEnded.IsCancellationRequested)
        {
            // A fault can make a start fail. A new connector then tries again.
            BotLines.Write(BotLines.Log, error.Message);
        }

        await connector.DisposeAsync();
        await printing;
    }

    private async Task PrintAsync(EventSubscription events)
    {
        await foreach (var next in events)
        {
            BotLines.Write(BotLines.Event, next.ToJson());
            _lastSequence = next.Sequence;
        }
    }

    private async Task TradeAsync(Connector connector, CancellationToken inputEnded)
    {
        var strategy = new Strategy(connector, new OrderMaker(setup, _random), setup, _random);
        var reader = new DataReader(connector, SoakMarket.WatchedOn(setup.Venue).Pair, _clock);

        // dYdX's node takes about three calls a second for orders and cancels, and this asks for about as many.
        var longestPause = setup is { IsRationed: true, Venue: VenueName.Dydx } ? 3_000 : 250;
        while (true)
        {
            while (_commands.Reader.TryRead(out var command))
            {
                Obey(connector, command);
            }

            if (_isTrading)
            {
                reader.Read();
                strategy.Act();
            }
            else if (setup.Venue == VenueName.Dydx)
            {
                strategy.CancelRunningTwaps();
            }

            await Task.Delay(_random.Next(_isTrading ? longestPause : 250), inputEnded);
        }
    }

    private void Obey(Connector connector, string command)
    {
        switch (command)
        {
            case BotLines.StopTrading:
                _isTrading = false;
                break;
            case BotLines.CancelAll:
                _ = connector.CancelAllAsync(new() { IncludeExternal = true }, CancellationToken.None);
                break;
            case BotLines.AskForReport:
                BotLines.Write(BotLines.Report, ReportOf(connector));
                break;
        }
    }
}
