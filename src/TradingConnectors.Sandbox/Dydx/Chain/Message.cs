using TradingConnectors.Engine;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>One message of a transaction, in the engine's terms.</summary>
/// <param name="Signer">The address whose consent it needs.</param>
internal abstract record Message(string Signer)
{
    public string TypeUrl { get; init; } = "";

    /// <summary>What can be said against it without any state.</summary>
    public abstract NodeError? Check();
}

/// <summary>A placement or a cancel.</summary>
internal abstract record OrderMessage(SubaccountId Subaccount, bool IsShortTerm, IEnumerable<MarketId> Markets) : Message(Subaccount.Owner);

internal sealed record PlaceMessage(Order Order) : OrderMessage(Order.Id.Subaccount, Order.Id.IsShortTerm, [Order.Id.Market])
{
    public override NodeError? Check() => NodeError.Of(StatelessChecks.Check(Order));
}

internal sealed record CancelMessage(Cancellation Cancel) : OrderMessage(Cancel.Id.Subaccount, Cancel.Id.IsShortTerm, [Cancel.Id.Market])
{
    public override NodeError? Check() => NodeError.Of(StatelessChecks.Check(Cancel));
}

internal sealed record BatchCancelMessage(BatchCancellation Batch) : OrderMessage(Batch.Subaccount, IsShortTerm: true, Batch.Groups.Select(group => group.Market))
{
    public IEnumerable<OrderId> Ids => Batch.Groups.SelectMany(group => group.ClientIds.Select(clientId => new OrderId(Subaccount, clientId, OrderKind.ShortTerm, group.Market)));

    public override NodeError? Check() => NodeError.Of(StatelessChecks.Check(Batch));
}

internal sealed record AddAuthenticatorMessage(string Signer, string Type, byte[] Config) : Message(Signer)
{
    private const int MaxConfigBytes = 1024;

    public override NodeError? Check() => this switch
    {
        _ when !Addresses.IsValid(Signer) => NodeError.InvalidAccountAddress,
        { Config.Length: > MaxConfigBytes } => NodeError.AuthenticatorTooLong,
        _ => null,
    };
}

internal sealed record RemoveAuthenticatorMessage(string Signer, ulong Id) : Message(Signer)
{
    public override NodeError? Check() => Addresses.IsValid(Signer) ? null : NodeError.InvalidAccountAddress;
}
