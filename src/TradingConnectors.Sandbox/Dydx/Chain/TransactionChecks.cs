namespace TradingConnectors.Sandbox.Dydx;

/// <summary>What a node checks before it looks at any account, in its order.</summary>
internal static class TransactionChecks
{
    private const int MaxMemoBytes = 256;

    public static NodeError? Check(Transaction transaction, long nextHeight) =>
        CheckMessages(transaction) ?? CheckMix(transaction) ?? CheckEnvelope(transaction) ?? CheckBody(transaction, nextHeight);

    /// <summary>Gas is neither metered nor charged here, but only orders may leave the fee out.</summary>
    public static NodeError? CheckFee(Transaction transaction) =>
        transaction.HasOrders || transaction.AuthInfo.Fee.Amount.Any(coin => coin.Amount.All(char.IsAsciiDigit) && coin.Amount.Any(digit => digit != '0'))
            ? null
            : NodeError.InsufficientFee.Because("insufficient fees; got: none");

    private static NodeError? CheckMessages(Transaction transaction) => transaction.Messages.Count == 0
        ? NodeError.InvalidRequest.Because("must contain at least one message")
        : transaction.Messages.Select(message => message.Check()).FirstOrDefault(error => error is not null);

    private static NodeError? CheckMix(Transaction transaction) => transaction switch
    {
        { IsShortTerm: true, Messages.Count: > 1 } =>
            NodeError.InvalidRequest.Because("a transaction containing short term order may not contain more than one message"),
        { HasOrders: true } when !transaction.Messages.All(message => message is OrderMessage) =>
            NodeError.InvalidRequest.Because("a transaction containing stateful orders cannot be accompanied by non transfer msgs"),
        _ => null,
    };

    private static NodeError? CheckEnvelope(Transaction transaction)
    {
        var expected = transaction.Signers.Count;
        var signatures = transaction.Raw.Signatures.Count;
        return transaction switch
        {
            { Body.ExtensionOptions.Count: > 0 } => NodeError.UnknownExtension,
            { AuthInfo.Fee: null } => NodeError.TxDecode.Because("missing fee"),
            _ when signatures == 0 => NodeError.NoSignatures,
            _ when signatures != expected => NodeError.Unauthorized.Because($"wrong number of signers; expected {expected}, got {signatures}"),
            { PublicKeys.Count: var infos } when infos != expected => NodeError.Unauthorized.Because($"invalid number of signer;  expected: {expected}, got {infos}"),
            _ => null,
        };
    }

    private static NodeError? CheckBody(Transaction transaction, long nextHeight)
    {
        var timeout = transaction.Body.TimeoutHeight;
        if (timeout != 0 && timeout < (ulong)nextHeight)
        {
            return NodeError.TimeoutHeight.Because($"block height: {nextHeight}, timeout height: {timeout}");
        }

        if (System.Text.Encoding.UTF8.GetByteCount(transaction.Body.Memo) is var memo and > MaxMemoBytes)
        {
            return NodeError.MemoTooLarge.Because($"maximum number of characters is {MaxMemoBytes} but received {memo} characters");
        }

        return timeout != 0 && transaction.Messages is [PlaceMessage { IsShortTerm: true } place] && timeout < (ulong)place.Order.GoodTilBlock.Value
            ? NodeError.InvalidRequest.Because("timeout height (if non-zero) may not be less than `goodTilBlock` for a short-term place order")
            : null;
    }
}
