"""Who makes the chips."""

ETEK = "Etek Microelectronics"
FUDA_HISI = "Fuda Hisi Microelectronics"
I_CORE = "Wuxi i-Core Electronics"
PRINCETON = "Princeton Technology"
TITAN = "Titan Micro Electronics"
