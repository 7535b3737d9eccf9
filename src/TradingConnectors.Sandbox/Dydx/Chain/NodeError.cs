using TradingConnectors.Engine;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>A node's verdict against a transaction. Its log is the details, outermost first, and then the text registered for the code.</summary>
internal sealed record NodeError(string Codespace, uint Code, string Log)
{
    public static readonly NodeError Internal = new("undefined", 1, "internal");
    public static readonly NodeError TxDecode = Sdk(2, "tx parse error");
    public static readonly NodeError Unauthorized = Sdk(4, "unauthorized");
    public static readonly NodeError InvalidPubKey = Sdk(8, "invalid pubkey");
    public static readonly NodeError UnknownAddress = Sdk(9, "unknown address");
    public static readonly NodeError MemoTooLarge = Sdk(12, "memo too large");
    public static readonly NodeError InsufficientFee = Sdk(13, "insufficient fee");
    public static readonly NodeError NoSignatures = Sdk(15, "no signatures supplied");
    public static readonly NodeError InvalidRequest = Sdk(18, "invalid request");
    public static readonly NodeError InCache = Sdk(19, "tx already exists in cache");
    public static readonly NodeError MempoolFull = Sdk(20, "mempool is full");
    public static readonly NodeError TooLarge = Sdk(21, "Tx too large");
    public static readonly NodeError TimeoutHeight = Sdk(30, "tx timeout height");
    public static readonly NodeError UnknownExtension = Sdk(31, "unknown extension options");
    public static readonly NodeError WrongSequence = Sdk(32, "incorrect account sequence");

    public static readonly NodeError AuthenticatorNotFound = AccountPlus(1, "Authenticator is not found");
    public static readonly NodeError InvalidAccountAddress = AccountPlus(2, "Invalid account address");
    public static readonly NodeError AuthenticatorTooLong = AccountPlus(3, "Authenticator data exceeds maximum length");
    public static readonly NodeError MultipleSigners = AccountPlus(6, "The transaction has multiple signers");
    public static readonly NodeError SignatureVerification = AccountPlus(100, "Signature verification failed");
    public static readonly NodeError MessageTypeVerification = AccountPlus(101, "Message type verification failed");
    public static readonly NodeError ClobPairVerification = AccountPlus(102, "Clob pair id verification failed");
    public static readonly NodeError SubaccountVerification = AccountPlus(103, "Subaccount verification failed");
    public static readonly NodeError AllOfVerification = AccountPlus(104, "AllOf verification failed");
    public static readonly NodeError AnyOfVerification = AccountPlus(105, "AnyOf verification failed");

    /// <summary>Whether the mempool turned the bytes away before the application saw them.</summary>
    public bool IsFromMempool => this is { Codespace: "sdk", Code: >= 19 and <= 21 };

    public static NodeError? Of(ChainError? error) => error is null ? null : new(error.Codespace, (uint)error.Code, ChainErrorTexts.Of(error));

    /// <summary>An error for which the chain has registered no code.</summary>
    public static NodeError Plain(string log) => Internal with { Log = log };

    public NodeError Because(string detail) => this with { Log = $"{detail}: {Log}" };

    public NodeError InMessage(int index) => Because($"failed to execute message; message index: {index}");

    private static NodeError Sdk(uint code, string text) => new("sdk", code, text);

    private static NodeError AccountPlus(uint code, string text) => new("dydxaccountplus", code, text);
}
