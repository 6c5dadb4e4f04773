using System.Security.Cryptography;

namespace Understudy.LocalHost.Azurite;

/// <summary>An Azurite's key and loopback ports. Port 0 stands for any free one.</summary>
internal sealed record AzuriteAccount(string Key, int BlobPort = 0, int QueuePort = 0, int TablePort = 0)
{
    public const string Name = "devstoreaccount1";

    public string ConnectionString =>
        $"DefaultEndpointsProtocol=http;AccountName={Name};AccountKey={Key};"
        + $"BlobEndpoint=http://127.0.0.1:{BlobPort}/{Name};"
        + $"QueueEndpoint=http://127.0.0.1:{QueuePort}/{Name};TableEndpoint=http://127.0.0.1:{TablePort}/{Name}";

    /// <summary>Azurite's usual key is public, and would open the data to every user of the machine.</summary>
    public static AzuriteAccount Fresh() => new(Convert.ToBase64String(RandomNumberGenerator.GetBytes(64)));
}
