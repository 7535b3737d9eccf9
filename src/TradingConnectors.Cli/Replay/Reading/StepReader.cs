namespace TradingConnectors.Cli;

/// <summary>Reads steps in the file's order, and holds the limit on blocks over all of them.</summary>
internal sealed class StepReader(MarketNames markets, SubaccountNames subaccounts, bool withExpectations)
{
    public const int MaxBlocks = 10_000_000;

    private static readonly string[] Actions = ["place", "cancel", "batchCancel", "block", "restart"];

    private readonly MessageReader _messages = new(markets, subaccounts);
    private int _blocks;

    public Step Read(InputValue value)
    {
        var step = value.AsObject([.. Actions, "expect"]);
        if (Array.FindAll(Actions, action => step.Optional(action) is not null) is not [var chosen])
        {
            throw value.Refuse($"a step needs exactly one of {UserText.List(Actions)}");
        }

        var action = ReadAction(chosen, step.Required(chosen));
        if (!withExpectations || step.Optional("expect") is not { } expectation)
        {
            return action;
        }

        expectation.AsMap();
        return action with { Expectation = expectation };
    }

    private static RestartStep ReadRestart(InputValue value)
    {
        value.AsObject();
        return new();
    }

    private Step ReadAction(string action, InputValue value) => action switch
    {
        "place" => _messages.ReadPlace(value),
        "cancel" => _messages.ReadCancel(value),
        "batchCancel" => _messages.ReadBatchCancel(value),
        "block" => ReadBlock(value),
        _ => ReadRestart(value),
    };

    private BlockStep ReadBlock(InputValue value)
    {
        var block = value.AsObject("seconds", "count", "prices", "status");
        var count = block.Defaulted("count")?.AsInteger(1, MaxBlocks) ?? 1;
        _blocks += count;
        if (_blocks > MaxBlocks)
        {
            throw value.Refuse($"the file passes the limit of {MaxBlocks} blocks in all");
        }

        return new(
            count,
            block.Defaulted("seconds")?.AsInteger<uint>() ?? 1,
            markets.ReadMap(block.Optional("prices"), price => price.AsInteger(1ul, ulong.MaxValue)),
            markets.ReadMap(block.Optional("status"), status => status.AsName(Vocabulary.Statuses)));
    }
}
